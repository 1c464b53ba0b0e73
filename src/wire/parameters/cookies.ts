import { stringifySetCookie } from 'cookie';
import { aBoolean, anything, aString, checkOptions, type Rules } from '../../spec/index.js';
import type { ResponseCookie } from '../message-values.js';
import { HTTP_TOKEN } from '../message.js';
import { addField, leniently, percentDecode, type Fields } from '../values/fields.js';
import type { Pair } from './style-writer.js';

/** Splits a `Cookie` header. */
export function parseCookies(header = ''): Fields {
  const fields: Fields = { values: new Map(), decode: (text) => leniently(percentDecode, text) };
  for (const pair of header.split(';')) {
    const equals = pair.indexOf('=');
    if (equals < 0) continue;
    const value = pair.slice(equals + 1).trim();
    const quoted = value.length > 1 && value.startsWith('"') && value.endsWith('"');
    addField(fields, pair.slice(0, equals).trim(), quoted ? value.slice(1, -1) : value);
  }
  return fields;
}

/** Adds encoded pairs to a request's `Cookie` header. */
export function addCookies(headers: Record<string, string>, pairs: readonly Pair[]): void {
  const all = [...(headers.cookie ? [headers.cookie] : []), ...pairs.map((pair) => pair.join('='))];
  if (all.length > 0) headers.cookie = all.join('; ');
}

// A misspelt `httpOnly` would hand the cookie to scripts.
const RULES: Rules<ResponseCookie> = {
  value: anything,
  domain: aString,
  path: aString,
  expires: anything,
  maxAge: anything,
  httpOnly: aBoolean,
  secure: aBoolean,
  partitioned: aBoolean,
  sameSite: aString,
};

/** One `Set-Cookie` line, with its value percent-encoded. Throws on a name or an attribute that HTTP does not allow. */
export function setCookie(name: string, cookie: string | ResponseCookie): string {
  const {
    path = '/',
    maxAge,
    ...rest
  }: ResponseCookie = typeof cookie === 'string'
    ? { value: cookie }
    : checkOptions(cookie, RULES, `cookies.${name}`);
  try {
    // The library lets through names that are no token, such as one with a comma or a quote.
    if (!HTTP_TOKEN.test(name)) throw new TypeError('The name is not a token.');
    return stringifySetCookie({
      ...rest,
      name,
      path,
      maxAge: maxAge === undefined ? undefined : Math.floor(maxAge),
    });
  } catch (cause) {
    throw new TypeError(
      `The cookie ${JSON.stringify(name)} has a name or an attribute that HTTP does not allow.`,
      { cause },
    );
  }
}
