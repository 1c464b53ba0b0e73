import { token } from 'openapi-scaffold';

/** Runs one statement, with `values` as $1, $2 and so on, and gives its rows. */
export type Query = <Row>(sql: string, values?: unknown[]) => Promise<Row[]>;

/** What PGlite and a PostgreSQL server have in common. */
export interface Database {
  query: Query;
  /** Commits if `work` resolves, and rolls back if it throws. */
  transaction<T>(work: (query: Query) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** The migrated database. */
export const Database = token<Database>('Database');

/** The name of the constraint that a statement broke, if that is why it failed. */
export function brokenConstraint(error: unknown): unknown {
  return error instanceof Error && 'constraint' in error ? error.constraint : undefined;
}
