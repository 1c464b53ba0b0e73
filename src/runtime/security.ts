import {
  getOwn,
  isObject,
  schemeNamed,
  setOwn,
  type OpenApiDocument,
  type Operation,
  type SecurityRequirement,
  type SecuritySchemeObject,
} from '../spec/index.js';
import {
  authSchemeOf,
  credentialOf,
  HttpError,
  type BasicCredential,
  type Credential,
} from '../wire/index.js';
import type { Exchange } from './exchange.js';
import type { SecurityHandler } from './handler.js';

/** Security handlers by scheme name. The intersection lets a handler take either kind of credential, with or without saying which. */
export type SecurityHandlers = Record<string, SecurityHandler<string & BasicCredential>>;

interface Guard {
  name: string;
  scopes: string[];
  scheme: SecuritySchemeObject;
  admit: SecurityHandler<Credential>;
}

/** Fails closed: throws if an operation needs a scheme that has no handler. */
export function requireHandlers(operations: readonly Operation[], handlers: SecurityHandlers): void {
  const missing = new Map<string, string>();
  for (const { id, security } of operations) {
    for (const name of security.flatMap(Object.keys)) {
      if (typeof getOwn(handlers, name) !== 'function' && !missing.has(name)) missing.set(name, id);
    }
  }
  if (missing.size === 0) return;
  const list = [...missing].map(([name, id]) => `${JSON.stringify(name)} (needed by ${id})`).join(', ');
  throw new Error(`No security handler for ${list}. Pass one for each scheme in createApi({ security }).`);
}

/** Makes the step that admits a caller or throws 401 or 403. Gives `undefined` for an open operation. */
export function securityStep(
  document: OpenApiDocument,
  security: readonly SecurityRequirement[],
  handlers: SecurityHandlers,
): ((exchange: Exchange) => Promise<void>) | undefined {
  const alternatives = security
    .map((requirement) =>
      Object.entries(requirement).map(([name, scopes]) => {
        return { name, scopes, scheme: schemeNamed(document, name), admit: handlers[name] } as Guard;
      }),
    )
    .filter((guards) => guards.length > 0);
  if (alternatives.length === 0) return undefined;
  const optional = alternatives.length < security.length;
  const challenges = {
    'www-authenticate': [...new Set(alternatives.flat().map(({ scheme }) => challengeOf(scheme)))],
  };

  return async (exchange) => {
    let refusal: HttpError | undefined;
    let presented = false;
    for (const guards of alternatives) {
      const credentials = guards.map(({ scheme }) => credentialOf(scheme, exchange));
      if (credentials.includes(undefined)) continue;
      presented = true;
      try {
        if (await admitAll(guards, credentials as Credential[], exchange)) return;
      } catch (error) {
        if (!(error instanceof HttpError) || (error.status !== 401 && error.status !== 403)) throw error;
        if (!refusal || error.status > refusal.status) refusal = error;
      }
    }
    if (optional) return;
    refusal ??= new HttpError(401, presented ? 'The credentials are not valid' : 'Credentials are required');
    if (refusal.status === 403) throw refusal;
    throw new HttpError(401, refusal.detail, {
      ...refusal.options,
      headers: { ...challenges, ...refusal.options.headers },
    });
  };
}

async function admitAll(
  guards: readonly Guard[],
  credentials: readonly Credential[],
  exchange: Exchange,
): Promise<boolean> {
  const { request, operation } = exchange;
  const principals: Record<string, unknown> = {};
  for (const [index, guard] of guards.entries()) {
    const principal = await guard.admit(credentials[index] as Credential, {
      scopes: guard.scopes,
      request,
      operation,
      resolve: exchange.resolve,
    });
    if (!principal) return false;
    requireScopes(guard, principal);
    setOwn(principals, guard.name, principal);
  }
  exchange.principals = principals;
  exchange.principal = principals[guards[0]?.name ?? ''];
  return true;
}

/** A principal that lists its `scopes` is held to those that the operation asks for. */
function requireScopes({ scopes, scheme }: Guard, principal: unknown): void {
  const granted = scopes.length > 0 && isObject(principal) ? principal.scopes : undefined;
  const missing = Array.isArray(granted) ? scopes.filter((scope) => !granted.includes(scope)) : [];
  if (missing.length === 0) return;
  const challenge = `Bearer error="insufficient_scope", scope="${quotable(scopes.join(' '))}"`;
  const headers = authSchemeOf(scheme) === 'bearer' ? { 'www-authenticate': challenge } : {};
  throw new HttpError(403, `The credentials lack the scope ${missing.join(', ')}`, { headers });
}

function challengeOf(scheme: SecuritySchemeObject): string {
  const name = authSchemeOf(scheme)?.replace(/[^\w.+-]/g, '');
  if (name === 'basic') return 'Basic realm="api", charset="UTF-8"';
  if (name) return `${name.charAt(0).toUpperCase()}${name.slice(1)} realm="api"`;
  return scheme.type === 'apiKey'
    ? `ApiKey in="${quotable(scheme.in ?? '')}", name="${quotable(scheme.name ?? '')}"`
    : 'Certificate';
}

function quotable(text: string): string {
  return text.replace(/[^ !#-[\]-~]/g, '?');
}
