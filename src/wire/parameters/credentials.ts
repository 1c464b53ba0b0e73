import { setOwn, type SecuritySchemeObject } from '../../spec/index.js';
import { headerOf } from '../message.js';
import { leniently } from '../values/fields.js';
import { addCookies } from './cookies.js';
import type { ParameterSource } from './parameter-source.js';
import type { Pair } from './style-writer.js';

/** The credential of HTTP Basic. */
export interface BasicCredential {
  username: string;
  password: string;
}

/** What a client presents for one security scheme. */
export type Credential = string | BasicCredential;

/** The scheme of the `Authorization` header, in lower case, where a security scheme uses that header. */
export function authSchemeOf({ type, scheme = '' }: SecuritySchemeObject): string | undefined {
  if (type === 'http') return scheme.toLowerCase();
  return type === 'oauth2' || type === 'openIdConnect' ? 'bearer' : undefined;
}

/** The credential that a request presents for a scheme, if it presents one. */
export function credentialOf(scheme: SecuritySchemeObject, source: ParameterSource): Credential | undefined {
  // The certificate belongs to the connection, so the handler asks the host or the proxy for it.
  if (scheme.type === 'mutualTLS') return '';
  if (scheme.type === 'apiKey') return apiKeyOf(scheme, source) || undefined;
  const header = headerOf(source.request, 'authorization') ?? '';
  const space = header.indexOf(' ');
  const name = authSchemeOf(scheme);
  if (space < 0 || header.slice(0, space).toLowerCase() !== name) return undefined;
  const token = header.slice(space + 1).trim();
  return name === 'basic' ? basicCredential(token) : token || undefined;
}

function apiKeyOf(
  { in: location, name = '' }: SecuritySchemeObject,
  source: ParameterSource,
): string | undefined {
  if (location === 'header') return headerOf(source.request, name.toLowerCase());
  const fields = location === 'query' ? source.queryFields : source.cookieFields;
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

/** Puts a credential where its scheme says. */
export function addCredential(
  request: { target: string; headers: Record<string, string> },
  scheme: SecuritySchemeObject,
  credential: Credential,
): void {
  const { name = '' } = scheme;
  if (typeof credential !== 'string') {
    if (credential.username === undefined)
      throw new TypeError('A credential must be a string, or { username, password }.');
    const bytes = new TextEncoder().encode(`${credential.username}:${credential.password}`);
    request.headers.authorization = `Basic ${btoa(String.fromCharCode(...bytes))}`;
  } else if (scheme.type === 'apiKey') {
    const pair: Pair = [encodeURIComponent(name), encodeURIComponent(credential)];
    if (scheme.in === 'header') setOwn(request.headers, name.toLowerCase(), credential);
    else if (scheme.in === 'cookie') addCookies(request.headers, [[name, pair[1]]]);
    else request.target += `${request.target.includes('?') ? '&' : '?'}${pair.join('=')}`;
  } else if (scheme.type !== 'mutualTLS') {
    request.headers.authorization = `${(scheme.scheme ?? 'bearer').replace(/^./, (first) => first.toUpperCase())} ${credential}`;
  }
}
