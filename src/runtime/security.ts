import type { OpenApiDocument, SecurityRequirement, SecuritySchemeObject } from '../spec/document.js';
import { getOwn, isObject, setOwn } from '../spec/json.js';
import type { Operation } from '../spec/operation.js';
import { resolve } from '../spec/reference.js';
import type { Exchange } from './exchange.js';
import type { BasicCredential, SecurityHandler } from './handler.js';
import { headerOf } from './host.js';
import { HttpError } from './http-error.js';
import { leniently } from './request/fields.js';

/** Security handlers by scheme name. The intersection lets a handler take either kind of credential, with or without saying which. */
export type SecurityHandlers = Record<string, SecurityHandler<string & BasicCredential>>;

type Credential = string | BasicCredential;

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

/** The schemes that an operation's requirements name. */
export function schemesOf(
  document: OpenApiDocument,
  security: readonly SecurityRequirement[],
): SecuritySchemeObject[] {
  return security.flatMap(Object.keys).map((name) => schemeNamed(document, name));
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

function schemeNamed(document: OpenApiDocument, name: string): SecuritySchemeObject {
  const scheme = getOwn(document.components?.securitySchemes, name);
  if (!scheme) throw new Error(`The document has no security scheme named ${JSON.stringify(name)}.`);
  return resolve<SecuritySchemeObject>(document, scheme);
}

function authSchemeOf({ type, scheme = '' }: SecuritySchemeObject): string | undefined {
  if (type === 'http') return scheme.toLowerCase();
  return type === 'oauth2' || type === 'openIdConnect' ? 'bearer' : undefined;
}

function credentialOf(scheme: SecuritySchemeObject, exchange: Exchange): Credential | undefined {
  // The certificate belongs to the connection, so the handler asks the host or the proxy for it.
  if (scheme.type === 'mutualTLS') return '';
  if (scheme.type === 'apiKey') return apiKeyOf(scheme, exchange) || undefined;
  const header = headerOf(exchange.request, 'authorization') ?? '';
  const space = header.indexOf(' ');
  const name = authSchemeOf(scheme);
  if (space < 0 || header.slice(0, space).toLowerCase() !== name) return undefined;
  const token = header.slice(space + 1).trim();
  return name === 'basic' ? basicCredential(token) : token || undefined;
}

function apiKeyOf({ in: location, name = '' }: SecuritySchemeObject, exchange: Exchange): string | undefined {
  if (location === 'header') return headerOf(exchange.request, name.toLowerCase());
  const fields = location === 'query' ? exchange.queryFields : exchange.cookieFields;
  const [key, another] = (fields.values.get(name) ?? []) as string[];
  return key === undefined || (another !== undefined && location === 'query')
    ? undefined
    : leniently(fields.decode, key);
}

function basicCredential(token: string): BasicCredential | undefined {
  let binary: string;
  try {
    binary = atob(token);
  } catch {
    return undefined;
  }
  // Older clients send Latin-1, which is what is left when the bytes are not UTF-8.
  const asUtf8 = (text: string): string =>
    new TextDecoder('utf-8', { fatal: true }).decode(Uint8Array.from(text, (char) => char.charCodeAt(0)));
  const pair = leniently(asUtf8, binary);
  const colon = pair.indexOf(':');
  return colon < 0 ? undefined : { username: pair.slice(0, colon), password: pair.slice(colon + 1) };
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
