import { parseSetCookie } from 'cookie';
import type { Api } from '../runtime/index.js';
import { asPrefix, aString, checkOptions } from '../spec/index.js';
import { pacedBy, proxyResponses } from './azure-proxy.js';
import type { CalledRequest } from './host-arguments.js';
import { decompress } from './node-request.js';
import { belowPrefix, isUnder } from './path-prefix.js';
import { requireApi } from './require-api.js';
import { chunksOf, contentOf, targetOf } from './web-message.js';

/** What is read of Azure's `HttpRequest`. */
export interface AzureRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Iterable<[string, string]>;
  /** A web stream. Its type is left open, since Node's and the DOM's do not fit each other. */
  readonly body: object | null;
  readonly bodyUsed?: boolean;
}

/** An answer that fits Azure's `HttpResponseInit`. */
export interface AzureResponse {
  status: number;
  headers: Record<string, string>;
  cookies: {
    name: string;
    value: string;
    domain?: string;
    path?: string;
    expires?: Date;
    maxAge?: number;
    secure?: boolean;
    httpOnly?: boolean;
    sameSite?: 'Strict' | 'Lax' | 'None';
  }[];
  body: Uint8Array | AsyncIterable<Uint8Array> | undefined;
}

/** Options of `toAzure`. */
export interface AzureOptions {
  /** The `routePrefix` of host.json, which is cut off the path. Default: `api`, as in Azure. */
  routePrefix?: string;
}

const SAME_SITE = { strict: 'Strict', lax: 'Lax', none: 'None' } as const;

/**
 * Serves an API as one HTTP function of Azure Functions, programming model 4.
 * @example
 * app.http('api', { route: '{*path}', methods: ['GET', 'POST'], handler: toAzure(api) });
 */
export function toAzure(
  api: Api,
  options: AzureOptions = {},
): (request: AzureRequest, context?: unknown) => Promise<AzureResponse> {
  requireApi(api, 'toAzure');
  const { routePrefix } = checkOptions(options, { routePrefix: aString }, 'toAzure()');
  const prefix = asPrefix(routePrefix ?? 'api');
  const responseOf = proxyResponses();
  let warned = false;
  return async (request, context) => {
    const [, path = '', query = ''] = /^([^?]*)(.*)/s.exec(targetOf(request.url)) ?? [];
    const outside = !isUnder(path, prefix);
    // With no routePrefix given, host.json may well have another, and then these are the API's own URLs.
    if (outside && routePrefix === undefined && !warned) {
      warned = true;
      console.warn(
        'A path came without /api, so each operation has two URLs. Pass toAzure the routePrefix of host.json.',
      );
    }
    const url = belowPrefix(path, prefix, api.basePath) + query;
    // Without streams, Azure does not say when a client leaves.
    const left = new AbortController();
    const proxied = responseOf(context);
    proxied?.once('close', () => proxied.writableFinished || left.abort());
    const response = await api.handle(
      fromRequest(request, url, outside && routePrefix !== undefined, context, left.signal),
    );
    const content = contentOf(response, request.method);
    const body = proxied && content instanceof ReadableStream ? pacedBy(proxied, content) : content;
    const { 'set-cookie': given = [], ...rest } = response.headers;
    const [lines, headers] = [[given].flat(), rest as Record<string, string>];
    // Azure keeps one value of a header. Its list of cookies takes any number, but knows fewer attributes.
    if (lines.length === 1) headers['set-cookie'] = lines.pop() as string;
    return { status: response.status, headers, cookies: lines.map(cookieOf), body };
  };
}

function fromRequest(
  request: AzureRequest,
  url: string,
  rootOnly: boolean,
  context: unknown,
  signal: AbortSignal,
): CalledRequest {
  const headers = Object.fromEntries(request.headers);
  // Azure adds the client's port, with which every connection would have a rate limit of its own.
  const forwarded = headers['x-forwarded-for']?.split(',').map(withoutPort).join(', ');
  let body: CalledRequest['body'];
  return {
    method: request.method,
    url,
    routing: { rootOnly },
    headers: forwarded ? { ...headers, 'x-forwarded-for': forwarded } : headers,
    signal,
    native: request,
    hostArguments: [request, context],
    decompress,
    get body() {
      return (body ??= chunksOf(request.body as ReadableStream<Uint8Array> | null, request.bodyUsed));
    },
  };
}

function withoutPort(address: string): string {
  return address.trim().replace(/^(?:([\d.]+)|\[([^\]]+)\]):\d+$/, '$1$2');
}

/** The value is decoded, because Azure encodes it. */
function cookieOf(line: string): AzureResponse['cookies'][number] {
  const {
    name,
    value = '',
    domain,
    path,
    expires,
    maxAge,
    secure,
    httpOnly,
    sameSite,
  } = parseSetCookie(line);
  const site = typeof sameSite === 'string' ? SAME_SITE[sameSite] : undefined;
  return { name, value, domain, path, expires, maxAge, secure, httpOnly, sameSite: site };
}
