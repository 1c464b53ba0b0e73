import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Api } from '../runtime/index.js';
import { NodeRequest } from './node-request.js';
import { send } from './node-response.js';
import { writeBatch } from './write-batch.js';

/**
 * Serves an API on `node:http`.
 * @example
 * http.createServer(toNodeListener(api)).listen(3000);
 */
export function toNodeListener(api: Api): (req: IncomingMessage, res: ServerResponse) => void {
  const turnToWrite = writeBatch();
  return async (req, res) => {
    try {
      const response = await api.handle(new NodeRequest(req, res));
      await turnToWrite();
      send(req, res, response);
    } catch (error) {
      res.destroy(error as Error);
    }
  };
}
