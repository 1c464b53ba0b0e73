import type { Api } from '../api.js';
import type { HostRequest, HostResponse } from '../host.js';
import { iteratorOf, release } from '../web-stream.js';

/**
 * Serves an API wherever the Fetch API is: Cloudflare Workers, Bun, Deno, Next.js route handlers.
 * @example
 * export default { fetch: toFetch(api) };
 */
export function toFetch(api: Api): (request: Request) => Promise<Response> {
  return async (request) => toResponse(await api.handle(fromRequest(request)), request.method);
}

function fromRequest(request: Request): HostRequest {
  const { method, url, signal } = request;
  return {
    method,
    url: url.replace(/^[^/]*\/\/[^/]*/, ''),
    headers: Object.fromEntries(request.headers),
    signal,
    native: request,
    get body() {
      const { body } = request;
      return body ? { [Symbol.asyncIterator]: () => iteratorOf<Uint8Array>(body) } : undefined;
    },
  };
}

function toResponse({ status, headers: fields, body }: HostResponse, method: string): Response {
  const headers = new Headers();
  for (const [name, value] of Object.entries(fields))
    for (const one of [value].flat()) headers.append(name, one);
  // Bytes, because a Response would give a string a Content-Type of its own.
  const bytes = typeof body === 'string' ? new TextEncoder().encode(body) : body;
  if (method !== 'HEAD') return new Response(bytes, { status, headers });
  if (bytes instanceof Uint8Array) headers.set('content-length', String(bytes.length));
  release(bytes);
  return new Response(null, { status, headers });
}
