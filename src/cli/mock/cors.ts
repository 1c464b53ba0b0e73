import { MOCK_HEADER } from '../../contract/index.js';
import { headerOf, type HostRequest, type HostResponse } from '../../wire/index.js';

/** The answer to a preflight, which allows all that it asks for. Any other request gives `undefined`. */
export function preflightOf(request: HostRequest): HostResponse | undefined {
  const method = headerOf(request, 'access-control-request-method');
  if (request.method !== 'OPTIONS' || !method || !headerOf(request, 'origin')) return undefined;
  const asked = headerOf(request, 'access-control-request-headers');
  const headers = {
    [MOCK_HEADER]: 'true',
    ...originHeaders(request),
    'access-control-allow-methods': method,
    ...(asked && { 'access-control-allow-headers': asked }),
    vary: 'Origin, Access-Control-Request-Method, Access-Control-Request-Headers',
  };
  return { status: 204, headers, body: undefined };
}

/** An answer that a page of any origin may read, headers and all. */
export function withCors(request: HostRequest, response: HostResponse): HostResponse {
  const { headers } = response;
  const vary = [headers.vary ?? [], 'Origin', 'Prefer'].flat().join(', ');
  const exposed = { 'access-control-expose-headers': Object.keys(headers).join(', ') };
  const allowed = headerOf(request, 'origin') && { ...originHeaders(request), ...exposed };
  return { ...response, headers: { ...headers, ...allowed, vary } };
}

/** The origin is named, because a browser refuses `*` for a request with cookies. */
function originHeaders(request: HostRequest): Record<string, string> {
  return {
    'access-control-allow-origin': headerOf(request, 'origin') ?? '*',
    'access-control-allow-credentials': 'true',
  };
}
