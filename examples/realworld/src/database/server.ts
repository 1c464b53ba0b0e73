import pg from 'pg';
import { logger } from '../logger.js';
import type { Database, Query } from './database.js';

const queryOn =
  (connection: pg.Pool | pg.PoolClient): Query =>
  async (sql, values) =>
    (await connection.query(sql, values)).rows;

/** A pool of connections to a PostgreSQL server. */
export function openServer(connectionString: string): Database {
  const pool = new pg.Pool({ connectionString, connectionTimeoutMillis: 5000 });
  // With no listener, a connection that breaks would end the process. The pool replaces it.
  pool.on('error', ({ message }) => logger.warn({ reason: message }, 'Lost a database connection'));
  pool.on('connect', (connection) => connection.on('error', () => {}));
  return {
    query: queryOn(pool),
    async transaction(work) {
      const connection = await pool.connect();
      let broken = false;
      try {
        await connection.query('begin');
        const result = await work(queryOn(connection));
        await connection.query('commit');
        return result;
      } catch (error) {
        await connection.query('rollback').catch(() => (broken = true));
        throw error;
      } finally {
        connection.release(broken);
      }
    },
    close: () => pool.end(),
  };
}
