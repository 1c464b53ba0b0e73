import {
  schemesOf,
  type OpenApiDocument,
  type SecurityRequirement,
  type SecuritySchemeObject,
} from '../../spec/index.js';
import { authSchemeOf, HttpError, type HostResponse } from '../../wire/index.js';

/** The `WWW-Authenticate` of some schemes. A bearer scheme that is among the `refused` says so, as RFC 6750 asks. */
export function challengesOf(
  schemes: readonly SecuritySchemeObject[],
  refused: readonly SecuritySchemeObject[] = [],
): string {
  const isBearer = (scheme: SecuritySchemeObject): boolean => authSchemeOf(scheme) === 'bearer';
  const error = refused.some(isBearer) ? ', error="invalid_token"' : '';
  return [...new Set(schemes.map((scheme) => challengeOf(scheme) + (isBearer(scheme) ? error : '')))].join(
    ', ',
  );
}

/** Makes the step that gives every 401 of a guarded operation the challenge that RFC 9110 asks for. */
export function challengeStep(
  document: OpenApiDocument,
  security: readonly SecurityRequirement[],
): (response: HostResponse) => HostResponse {
  const challenges = challengesOf(schemesOf(document, security));
  return (response) => {
    if (response.status === 401 && challenges !== '') response.headers['www-authenticate'] ??= challenges;
    return response;
  };
}

/** Throws the 403 of a credential that lacks some of the scopes that are asked of it. */
export function requireScopes(
  asked: readonly string[],
  granted: readonly unknown[],
  scheme: SecuritySchemeObject | undefined,
): void {
  const missing = asked.filter((scope) => !granted.includes(scope));
  if (missing.length === 0) return;
  const challenge = `Bearer error="insufficient_scope", scope="${quotable(asked.join(' '))}"`;
  const headers = scheme && authSchemeOf(scheme) === 'bearer' ? { 'www-authenticate': challenge } : {};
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
