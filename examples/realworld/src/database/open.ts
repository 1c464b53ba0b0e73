import { settings } from '../settings.js';
import type { Database } from './database.js';
import { openEmbedded } from './embedded.js';
import { migrate } from './migrate.js';
import { openServer } from './server.js';

/** Opens the database that the settings name, and brings its tables up to date. */
export async function openDatabase(): Promise<Database> {
  const { databaseUrl, dataDir } = settings;
  const database = databaseUrl ? openServer(databaseUrl) : await openEmbedded(dataDir);
  try {
    await migrate(database);
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}
