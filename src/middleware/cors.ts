import type { MiddlewareObject } from '../runtime/index.js';
import type { HostResponse } from '../wire/index.js';

/** Who may call the API from a browser. */
export interface CorsOptions {
  /** The origins that are allowed. Default: `*`, any. */
  origin?: string | readonly string[] | ((origin: string) => boolean);
  /** Allows cookies and `Authorization`. It needs origins by name. */
  credentials?: boolean;
  /** Request headers that are allowed. Default: those that the browser asks for. */
  allowHeaders?: readonly string[];
  /** Response headers that scripts may read. Default: all. */
  exposeHeaders?: readonly string[];
  /** Seconds for which a browser may keep a preflight's answer. Default: 600. */
  maxAge?: number;
}

/** Cross-origin resource sharing. Put it in the API's own `middleware`, since a preflight has no operation. */
export function cors({
  origin = '*',
  credentials = false,
  allowHeaders,
  exposeHeaders,
  maxAge = 600,
}: CorsOptions = {}): MiddlewareObject {
  const listed = typeof origin === 'function' ? [] : [origin].flat();
  const any = listed.includes('*');
  if (any && credentials)
    throw new TypeError(
      'cors({ credentials: true }) needs origins by name: with "*", any site could act as a signed-in user.',
    );
  const allows = typeof origin === 'function' ? origin : (sent: string): boolean => listed.includes(sent);

  return {
    async handle(context, next) {
      const sent = context.header('origin');
      const allowed = any ? '*' : sent !== undefined && allows(sent) ? sent : undefined;
      const grant = allowed && {
        'access-control-allow-origin': allowed,
        ...(credentials && { 'access-control-allow-credentials': 'true' }),
      };
      const method =
        context.request.method === 'OPTIONS' && sent !== undefined
          ? context.header('access-control-request-method')
          : undefined;
      if (method !== undefined) {
        const headers = grant && {
          ...grant,
          'access-control-allow-methods': method,
          'access-control-allow-headers': allowHeaders ?? context.header('access-control-request-headers'),
          'access-control-max-age': maxAge,
        };
        return {
          status: 204,
          headers: {
            ...headers,
            vary: 'Origin, Access-Control-Request-Method, Access-Control-Request-Headers',
          },
        };
      }
      const response = await next();
      if (!any) varyOnOrigin(response);
      if (!grant) return response;
      // Browsers take `*` for a header's name when credentials are in use.
      const exposed =
        exposeHeaders ??
        (credentials ? Object.keys(response.headers).filter((name) => name !== 'set-cookie') : '*');
      return {
        ...response,
        headers: { ...response.headers, ...grant, 'access-control-expose-headers': exposed },
      };
    },
  };
}

function varyOnOrigin({ headers }: HostResponse): void {
  headers.vary = headers.vary ? `${headers.vary}, Origin` : 'Origin';
}
