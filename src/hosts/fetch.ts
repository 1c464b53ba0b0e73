import type { Api } from '../runtime/index.js';
import type { HostRequest, HostResponse } from '../wire/index.js';
import type { CalledRequest } from './host-arguments.js';
import { requireApi } from './require-api.js';
import { chunksOf, contentOf, targetOf } from './web-message.js';

/** The second argument: Bun's server, or Deno's information on the connection. */
interface Peer {
  requestIP?: (request: Request) => { address: string } | null;
  remoteAddr?: { hostname?: string };
}

/**
 * Serves an API wherever the Fetch API is: Cloudflare Workers, Bun, Deno, Next.js route handlers.
 * @example
 * export default { fetch: toFetch(api) };
 */
export function toFetch(
  api: Api,
  ...none: never[]
): (request: Request, ...rest: unknown[]) => Promise<Response> {
  requireApi(api, 'toFetch', none[0]);
  return async (request, ...rest) => toResponse(await api.handle(fromRequest(request, rest)), request.method);
}

function fromRequest(request: Request, rest: unknown[]): CalledRequest {
  const headers = Object.fromEntries(request.headers);
  const url = targetOf(request.url);
  let body: HostRequest['body'];
  return {
    method: request.method,
    // Next.js writes the query anew, with every comma encoded.
    url: 'nextUrl' in request ? url.replace(/\?.*/, (query) => query.replaceAll('%2C', ',')) : url,
    headers,
    native: request,
    hostArguments: [request, ...rest],
    // Read now, since Bun and Deno forget it once the answer is sent.
    ip: addressOf(request, rest[0] as Peer | undefined),
    decompress: /^br$/i.test(headers['content-encoding'] ?? '') ? builtInBrotli() : undefined,
    get signal() {
      return request.signal;
    },
    get body() {
      return (body ??= chunksOf(request.body, request.bodyUsed));
    },
  };
}

function addressOf(
  request: Request & { cf?: { colo?: string; clientIp?: string } },
  peer: Peer | undefined,
): string | undefined {
  const { cf } = request;
  // Only Cloudflare's own network names a data centre. Anywhere else, a client can write this header.
  if (cf?.colo) return request.headers.get('cf-connecting-ip') ?? undefined;
  if (cf) return cf.clientIp?.replace(/^\[?(.*?)\]?:\d+$/, '$1');
  return typeof peer?.requestIP === 'function'
    ? peer.requestIP(request)?.address
    : peer?.remoteAddr?.hostname;
}

/** Not every `DecompressionStream` knows brotli. zlib is looked up, since an import would break hosts that lack it. */
function builtInBrotli(): HostRequest['decompress'] {
  const host = (globalThis as { process?: Partial<NodeJS.Process> }).process;
  const zlib = host?.getBuiltinModule?.('node:zlib');
  const stream = host?.getBuiltinModule?.('node:stream');
  return zlib && stream && ((_, chunks) => stream.pipeline(chunks, zlib.createBrotliDecompress(), () => {}));
}

function toResponse(response: HostResponse, method: string): Response {
  const body = contentOf(response, method);
  const headers = new Headers();
  for (const [name, value] of Object.entries(response.headers))
    for (const one of [value].flat()) headers.append(name, one);
  // Without `encodeBody`, Workers compress a body that has a Content-Encoding a second time.
  const init = { status: response.status, headers, encodeBody: 'manual' };
  return new Response(body, init);
}
