import {
  noteChecks,
  warnOnce,
  type MiddlewareContext,
  type MiddlewareObject,
  type RequestContext,
} from '../runtime/index.js';
import {
  aBoolean,
  aNumber,
  aString,
  aSyncFunction,
  checkOptions,
  kindOf,
  listOf,
  settled,
  unsetIn,
  type Rule,
  type Rules,
} from '../spec/index.js';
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

const texts: Rule = (value, name) => (typeof value === 'string' ? undefined : listOf(aString)(value, name));
const RULES: Rules<CorsOptions> = {
  origin(value, name) {
    if (value instanceof RegExp)
      throw new TypeError(`${name} takes no RegExp. Write (origin) => pattern.test(origin).`);
    (typeof value === 'function' ? aSyncFunction : texts)(value, name);
  },
  credentials: aBoolean,
  allowHeaders: texts,
  exposeHeaders: texts,
  maxAge: aNumber,
};
const ADVICE = {
  allowedHeaders: 'Use allowHeaders.',
  exposedHeaders: 'Use exposeHeaders.',
  methods: 'To allow only some methods, use { ...cors(), only }.',
};

const ALLOW_ORIGIN = 'access-control-allow-origin';

/** The requests that a `cors` has seen. */
const seen = new WeakSet<object>();

/** Cross-origin resource sharing. It also answers the preflights of the operations that it runs on. */
export function cors(options?: CorsOptions): MiddlewareObject;
export function cors(...args: [CorsOptions?]): MiddlewareObject {
  const [options = {}] = args;
  const {
    origin = '*',
    credentials = false,
    allowHeaders,
    exposeHeaders,
    maxAge = 600,
  } = checkOptions(options, RULES, 'cors()', ADVICE);
  // As from an environment variable that is not set.
  const isUnset = (args.length > 0 && !args[0]) || unsetIn(options, ['origin']).length > 0;
  const listed = typeof origin === 'function' ? [] : [origin].flat();
  const any = listed.includes('*');
  if (any && credentials)
    throw new TypeError(
      'cors({ credentials: true }) needs origins by name: with "*", any site could act as a signed-in user.',
    );
  if (!(globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN) noteChecks('cors()', { origin: !any });
  const unlike = listed.find((one) => !/^(?:\*|null|[a-z][\w+.-]*:\/\/[^\s/,*]*)$/.test(one));
  const allows = typeof origin === 'function' ? origin : (sent: string): boolean => listed.includes(sent);

  return {
    preflight: true,
    handle: async function cors(context, next) {
      if (isUnset)
        warnOnce(
          context,
          'cors was given an origin that is undefined, so it allows every origin. Name the origins, or write "*".',
        );
      if (unlike !== undefined)
        warnOnce(
          context,
          `No browser sends the origin ${JSON.stringify(unlike)} that cors was given. Write each as https://example.com.`,
        );
      const sent = context.header('origin');
      if (sent !== undefined) {
        if (seen.has(context))
          warnOnce(
            context,
            'Two cors run on one operation, so the inner cannot narrow the outer. Keep them apart with `only`.',
          );
        seen.add(context);
      }
      const allowed = any
        ? '*'
        : sent !== undefined && isYes(settled(allows(sent), 'The origin of cors'), sent, context)
          ? sent
          : undefined;
      const grant = allowed && {
        [ALLOW_ORIGIN]: allowed,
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
      if (!(globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN && sent !== undefined && !grant)
        reportOtherGrant(response, sent, context);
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

/** Other libraries take the origins to allow, and `indexOf` and `filter` say no with something truthy. */
function isYes(verdict: unknown, sent: string, context: Pick<RequestContext, 'log'>): boolean {
  if (!verdict || verdict === true || verdict === sent) return Boolean(verdict);
  const isNo =
    verdict === -1 ||
    verdict instanceof Error ||
    (verdict instanceof RegExp && sent.search(verdict) < 0) ||
    // A match has an `index`, and may be of a part of the origin.
    (!Object.hasOwn(verdict, 'index') &&
      [verdict instanceof Set ? [...verdict] : verdict]
        .flat()
        .every((one) => typeof one === 'string' && one !== sent && /^null$|:\/\//.test(one)));
  warnOnce(
    context,
    `The origin of cors returned ${typeof verdict === 'object' ? kindOf(verdict) : `a ${typeof verdict}`}, which counts as ${isNo ? 'no' : 'yes'}. Return true or false.`,
  );
  return !isNo;
}

/** Tells of other code that allows an origin which `cors` has refused, such as Express middleware in front. */
function reportOtherGrant({ headers }: HostResponse, sent: string, context: MiddlewareContext): void {
  const { res } = Object(context.request.native) as { res?: { getHeader?(name: string): unknown } };
  const other = headers[ALLOW_ORIGIN] ?? res?.getHeader?.(ALLOW_ORIGIN);
  if (other === '*' || other === sent)
    warnOnce(
      context,
      'Other code sets Access-Control-Allow-Origin for an origin that cors refuses. Leave that header to cors.',
    );
}

function varyOnOrigin({ headers }: HostResponse): void {
  headers.vary = headers.vary ? `${headers.vary}, Origin` : 'Origin';
}
