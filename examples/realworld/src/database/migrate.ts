import type { Database } from './database.js';
import { migrations } from './migrations.js';

/** Applies the migrations that the database lacks: all of them, or none. */
export async function migrate(database: Database, steps: string[][] = migrations): Promise<void> {
  await database.transaction(async (query) => {
    // Replicas that start together take turns, and the later one finds nothing left to do.
    await query(`select pg_advisory_xact_lock(hashtext('conduit migrations'))`);
    await query(`create table if not exists migrations (
      version integer primary key,
      applied_at timestamptz not null default now()
    )`);
    const [{ done }] = await query<{ done: number }>(
      'select coalesce(max(version), 0) as done from migrations',
    );
    for (let version = done + 1; version <= steps.length; version++) {
      for (const statement of steps[version - 1]) await query(statement);
      await query('insert into migrations (version) values ($1)', [version]);
    }
  });
}
