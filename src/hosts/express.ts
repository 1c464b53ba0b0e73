import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Api } from '../runtime/index.js';
import { aBoolean, checkOptions, isPlainObject, type Rules } from '../spec/index.js';
import { originForm, type HostResponse, type RawRequest } from '../wire/index.js';
import { mounts } from './express-layers.js';
import { missesAGuard } from './express-mount-path.js';
import { inspectOnRequest } from './express-stack.js';
import { NodeRequest } from './node-request.js';
import { send } from './node-response.js';
import { isUnder } from './path-prefix.js';
import { requireApi } from './require-api.js';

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

/** Options of `toExpress`, for an app whose routes move over one at a time. */
export interface ExpressOptions {
  /** Passes a request for a stub, or with an undocumented method, on to `next()`, before anything has looked at it. */
  passUnimplemented?: boolean;
  /** Hands an error that names no status to the app's error handler, in place of a logged 500. */
  passErrors?: boolean;
}

const UNSENT_REFUSALS = [401, 403, 429];
const RULES: Rules<ExpressOptions> = { passUnimplemented: aBoolean, passErrors: aBoolean };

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
export function toExpress(api: Api, options: ExpressOptions = {}): ExpressMiddleware {
  requireApi(
    api,
    'toExpress',
    isPlainObject(options) &&
      Object.fromEntries(Object.entries(options).filter(([name]) => !name.startsWith('pass'))),
  );
  const { passUnimplemented, passErrors } = checkOptions(
    isPlainObject(options) ? options : {},
    RULES,
    'toExpress()',
  );
  if ((Reflect.get(Object(api.tryHandle), 'handle') ?? api.handle) !== api.handle)
    api.log?.warn(
      {},
      'toExpress calls `tryHandle`, so a wrapper of `handle` alone never runs. Wrap both, or use middleware.',
    );
  if (passUnimplemented) warnOfGuardedStubs(api);
  const usual = passUnimplemented ? { implementedOnly: true } : undefined;
  let [isInspected, hasToldOfRefusal] = [false, false];
  const middleware: ExpressMiddleware = (req, res, next) => {
    if (!isInspected) {
      isInspected = true;
      inspectOnRequest(req, middleware);
    }
    const routing = (req as Mounted).app?.enabled('strict routing') ? { ...usual, strict: true } : usual;
    const urls = urlsOf(req, api.basePath, middleware);
    for (const url of urls) {
      const request = new NodeRequest(
        req,
        res,
        url,
        url === urls.at(-1) ? routing : { ...routing, mounted: true },
      );
      let unexpected: Error | undefined;
      // To Express, `next('route')` and `next(undefined)` are no errors, and would let the request go on.
      if (passErrors)
        request.onUnexpected = (cause) =>
          (unexpected =
            typeof cause === 'object' && cause ? (cause as Error) : new Error('A handler threw.', { cause }));
      const finish = (response: HostResponse): void => {
        const isAppsError = unexpected !== undefined && response.status >= 500;
        const isAppsAnswer = (isAppsError || response.passedOn) && !res.destroyed;
        if (isAppsAnswer) res.once('close', () => request.answerEnded(response.status));
        try {
          if (isAppsError) return next(unexpected);
          if (unexpected) api.log?.error({ err: unexpected }, 'The request failed');
          if (response.passedOn)
            request
              .restoreBody(response.readBody)
              .then(() => next())
              .catch(next);
          else send(request, res, response, api.log);
        } catch (error) {
          next(error);
        } finally {
          if (!isAppsAnswer) request.answerEnded(response.status);
          request.handled();
        }
      };
      const { statusCode } = res;
      if (api.tryHandle(request)?.then(finish, next)) {
        if (UNSENT_REFUSALS.includes(statusCode) && !res.headersSent && !hasToldOfRefusal) {
          hasToldOfRefusal = true;
          api.log?.warn(
            {},
            `Express middleware set the status ${statusCode} and called next(), so the request went on. To refuse it, send the response and return.`,
          );
        }
        return;
      }
      request.handled();
      request.letGo();
    }
    next();
  };
  mounts.set(middleware, { api, passesStubs: passUnimplemented === true });
  return middleware;
}

function warnOfGuardedStubs(api: Api): void {
  const [first, ...others] = api
    .routes()
    .filter(
      ({ implemented, security = [] }) =>
        !implemented && security.length > 0 && security.every((one) => Object.keys(one).length > 0),
    );
  if (first)
    api.log?.warn(
      {},
      `passUnimplemented hands guarded stubs to the app with no check of their \`security\`: ${first.id}${others.length > 0 ? ` and ${others.length} more` : ''}. The app's own routes must guard them.`,
    );
}

type Mounted = IncomingMessage & {
  baseUrl?: string;
  originalUrl?: string;
  app?: { enabled(setting: string): boolean };
};

/** The URLs to look for. No operation is at two of them, so a guard in front of the one cannot be got round. */
function urlsOf(req: Mounted, basePath: string, own: object): string[] {
  const { url: given = '/', baseUrl, originalUrl = given } = req;
  const url = originForm(given);
  if (!baseUrl) return [url];
  // Express 4 cuts a second slash off with the mount path.
  if (
    originForm(originalUrl)
      .slice(0, baseUrl.length + 2)
      .includes('//')
  )
    return [];
  // Express matches a mount path in any case.
  if (!isUnder(basePath.toLowerCase(), baseUrl.toLowerCase()) || missesAGuard(req, own, baseUrl, url))
    return [url];
  // Mounted at the base path or at its start, Express has cut that much off. What is left may be a route at the root.
  return isUnder(url.split('?', 1)[0] as string, basePath) ? [baseUrl + url] : [url, baseUrl + url];
}
