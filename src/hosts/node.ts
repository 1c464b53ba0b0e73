import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Api } from '../runtime/index.js';
import { originForm } from '../wire/index.js';
import { NodeRequest } from './node-request.js';
import { send } from './node-response.js';
import { requireApi } from './require-api.js';

/**
 * Serves an API on `node:http`.
 * @example
 * http.createServer(toNodeListener(api)).listen(3000);
 */
export function toNodeListener(
  api: Api,
  ...none: never[]
): (req: IncomingMessage, res: ServerResponse) => void {
  requireApi(api, 'toNodeListener', none[0]);
  const listener = async (req: IncomingMessage, res: ServerResponse): Promise<void> => {
    try {
      const { url = '/' } = req;
      // A guard in front that reads `req.url` does not know `http://host/admin` for `/admin`.
      const isPlain = (url.startsWith('/') && !url.includes('#')) || isOnlyListener(listener, req);
      const request = new NodeRequest(req, res, isPlain ? originForm(url) : '*');
      const response = await api.handle(request);
      try {
        send(request, res, response, api.log);
      } finally {
        request.answerEnded(response.status);
        request.handled();
      }
    } catch (error) {
      api.log?.error({ err: error }, 'The response could not be sent');
      res.destroy(error as Error);
    }
  };
  return listener;
}

function isOnlyListener(listener: unknown, { socket }: IncomingMessage): boolean {
  return (
    (socket as { server?: Server }).server?.listeners('request').every((one) => one === listener) ?? false
  );
}
