import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { INVOICE } from '../invoice.mjs';

/** The document that the harness wrote for this server. */
export const readDocument = () => JSON.parse(readFileSync(process.argv[2], 'utf8'));

export const found = (id) => ({ id, ...INVOICE });
export const created = (body) => ({ id: 1, ...body });

/** Every operation, with its path as Express spells it. Its `action` is `get`, `create` or `list`. */
export const operationsOf = (document) =>
  Object.entries(document.paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, { operationId }]) => ({
      method,
      operationId,
      action: /^[a-z]+/.exec(operationId)[0],
      route: path.replace('{id}', ':id'),
    })),
  );

/** For each operation, by its id, the function for its action. */
export const handlersOf = (document, actions) =>
  Object.fromEntries(operationsOf(document).map(({ action, operationId }) => [operationId, actions[action]]));

/** Listens where the harness says. */
export const listen = (listener) => createServer(listener).listen(process.env.PORT, process.env.HOST);
