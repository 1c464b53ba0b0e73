import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Api } from '../runtime/index.js';
import type { RawRequest } from '../wire/index.js';
import { NodeRequest } from './node-request.js';
import { send } from './node-response.js';
import { writeBatch } from './write-batch.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- where Express middleware declares what it adds to `req`
  namespace Express {
    interface Request {}
  }
}

/**
 * Express's `req`, with what middleware in front has put on it.
 * @example
 * const { session } = expressRequest(context);
 */
export function expressRequest(context: { request: RawRequest }): IncomingMessage & Express.Request {
  if (context.request instanceof NodeRequest)
    return context.request.native as IncomingMessage & Express.Request;
  throw new TypeError('This request did not come through Express.');
}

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
  const turnToWrite = writeBatch();
  return (req, res, next) => {
    const { baseUrl, url } = req;
    let answer = api.tryHandle(new NodeRequest(req, res));
    // Mounted at the base path itself, or at its start, Express has already cut that much off.
    if (!answer && baseUrl && `${api.basePath}/`.startsWith(`${baseUrl}/`)) {
      answer = api.tryHandle(new NodeRequest(req, res, baseUrl + url));
    }
    if (!answer) return next();
    answer
      .then((response) => (response.passedOn ? next() : turnToWrite().then(() => send(req, res, response))))
      .catch(next);
  };
}
