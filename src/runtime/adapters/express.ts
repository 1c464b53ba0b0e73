import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Api } from '../create-api.js';
import { NodeRequest } from './node-request.js';
import { send } from './node-response.js';

/** A middleware for Express 4 and 5. */
export type ExpressMiddleware = (
  req: IncomingMessage & { baseUrl?: string },
  res: ServerResponse,
  next: (error?: unknown) => void,
) => void;

/**
 * Serves an API as one Express middleware. Paths that the document does not have go on to `next()`.
 * @example
 * app.use(toExpress(api));
 */
export function toExpress(api: Api): ExpressMiddleware {
  return (req, res, next) => {
    const { baseUrl, url } = req;
    let answer = api.tryHandle(new NodeRequest(req, res));
    // Mounted at the base path itself, or at its start, Express has already cut that much off.
    if (!answer && baseUrl && `${api.basePath}/`.startsWith(`${baseUrl}/`)) {
      answer = api.tryHandle(new NodeRequest(req, res, baseUrl + url));
    }
    if (answer) answer.then((response) => send(req, res, response)).catch(next);
    else next();
  };
}
