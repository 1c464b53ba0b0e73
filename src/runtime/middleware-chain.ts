import { hasNoBody, type Operation } from '../spec/index.js';
import { encodeHeaders, release, toJson, type HostResponse } from '../wire/index.js';
import { errorResponse } from './error-response.js';
import type { Pipeline } from './exchange.js';
import type { Middleware, MiddlewareObject, MiddlewareResponse } from './middleware.js';
import type { ErrorFormat } from './problem.js';

/** The middleware that runs on an operation, or on requests that have none. */
export function middlewareFor(
  all: readonly Middleware[],
  operation: Operation | undefined,
): MiddlewareObject[] {
  const layers = all.map((one) => (typeof one === 'function' ? { handle: one } : one)) as MiddlewareObject[];
  if (!operation) return layers.filter(({ only }) => !only);
  const { id, method, path, object } = operation;
  return layers.filter((layer) => layer.only?.({ id, method, path, tags: object.tags ?? [] }) ?? true);
}

/** Wraps a pipeline in middleware, the first outermost. */
export function withMiddleware(
  layers: readonly MiddlewareObject[],
  core: Pipeline,
  formatError: ErrorFormat | undefined,
): Pipeline {
  return layers.reduceRight<Pipeline>(
    (inner, layer) => async (exchange) => {
      let passed: Promise<HostResponse> | undefined;
      const letGo = (kept?: unknown): void => void passed?.then(({ body }) => body === kept || release(body));
      try {
        if (layer.when && !layer.when(exchange)) return await inner(exchange);
        const answer = (await layer.handle(exchange, () => (passed ??= inner(exchange)))) ?? (await passed);
        if (!answer) throw new TypeError('A middleware must call next() or return a response.');
        const response = encoded(answer);
        exchange.withSetHeaders(response.headers);
        letGo(response.body);
        return response;
      } catch (error) {
        letGo();
        return errorResponse(error, exchange, formatError);
      }
    },
    core,
  );
}

function encoded({
  status,
  headers: given = {},
  body,
  passedOn,
}: MiddlewareResponse & { passedOn?: boolean }): HostResponse {
  if (!Number.isInteger(status) || status < 200 || status > 599)
    throw new TypeError('A middleware gave a status outside 200 to 599.');
  const headers = encodeHeaders(given);
  if (body === undefined || hasNoBody(status)) return { status, headers, body: undefined };
  const raw = typeof body === 'string' || body instanceof Uint8Array || body instanceof ReadableStream;
  headers['content-type'] ??= !raw
    ? 'application/json'
    : typeof body === 'string'
      ? 'text/plain; charset=utf-8'
      : 'application/octet-stream';
  return { status, headers, body: raw ? (body as HostResponse['body']) : toJson(body), passedOn };
}
