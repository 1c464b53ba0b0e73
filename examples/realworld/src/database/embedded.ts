import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Transaction } from '@electric-sql/pglite';
import { lock } from 'proper-lockfile';
import type { Database, Query } from './database.js';

const queryOn =
  (connection: Pick<Transaction, 'query'>): Query =>
  async <Row>(sql: string, values?: unknown[]) =>
    (await connection.query<Row>(sql, values)).rows;

/** PostgreSQL inside this process, kept in a folder, or nowhere for `memory://`. */
export async function openEmbedded(folder: string): Promise<Database> {
  const { PGlite } = await import('@electric-sql/pglite');
  const release = folder === 'memory://' ? undefined : await claim(folder);
  const pglite = await PGlite.create(release ? join(folder, 'pglite') : folder);
  return {
    query: queryOn(pglite),
    transaction: (work) => pglite.transaction((connection) => work(queryOn(connection))),
    close: () => pglite.close().finally(release),
  };
}

/** Two processes on one folder would corrupt it. The retries outlast the lock of one that was killed. */
async function claim(folder: string): Promise<() => Promise<void>> {
  await mkdir(folder, { recursive: true });
  const retries = { retries: 12, factor: 1, minTimeout: 1000 };
  return lock(folder, { lockfilePath: join(folder, 'lock'), stale: 10_000, retries }).catch(
    (cause: unknown) => {
      throw new Error(`Cannot lock ${folder}. For a second server, set DATA_DIR or DATABASE_URL`, { cause });
    },
  );
}
