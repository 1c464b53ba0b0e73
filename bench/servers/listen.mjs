import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { INVOICE } from '../invoice.mjs';

/** The document that the harness wrote for this server. */
export const readDocument = () => JSON.parse(readFileSync(process.argv[2], 'utf8'));

export const found = (id) => ({ id, ...INVOICE });
export const created = (body) => ({ id: 1, ...body });

/** Every operation, with its path as Express spells it. */
export const operationsOf = (document) =>
  Object.entries(document.paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, { operationId, security }]) => ({
      method,
      operationId,
      security,
      route: path.replace('{id}', ':id'),
    })),
  );

/** One of two functions for each operation, by its id. */
export const handlersOf = (document, get, post) =>
  Object.fromEntries(
    operationsOf(document).map(({ method, operationId }) => [operationId, method === 'get' ? get : post]),
  );

/** Listens on loopback and prints the port. It ends with the harness, which holds its standard input. */
export function listen(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1', () => console.log(server.address().port));
  process.stdin.on('end', () => process.exit()).resume();
}
