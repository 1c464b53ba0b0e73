import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Api } from '../api.js';
import { NodeRequest } from './node-request.js';
import { send } from './node-response.js';

/**
 * Serves an API on `node:http`.
 * @example
 * http.createServer(toNodeListener(api)).listen(3000);
 */
export function toNodeListener(api: Api): (req: IncomingMessage, res: ServerResponse) => void {
  return (req, res) => {
    api
      .handle(new NodeRequest(req, res))
      .then((response) => send(req, res, response))
      .catch((error: Error) => res.destroy(error));
  };
}
