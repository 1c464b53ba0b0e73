import { stringifySetCookie } from 'cookie';
import { aBoolean, anything, aString, checkOptions, type Rules } from '../../spec/index.js';
import type { ResponseCookie } from '../message-values.js';
import { HTTP_TOKEN, ownText } from '../message.js';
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
    addField(fields, pair.slice(0, equals).trim(), quoted ? unescaped(value.slice(1, -1)) : value);
  }
  return fields;
}

/** Python quotes a value with `\"` and octal escapes. In a standard cookie, no backslash can stand. */
function unescaped(text: string): string {
  return text.replace(/\\([0-3][0-7]{2}|["\\])/g, (_, code: string) =>
    code.length === 1 ? code : String.fromCharCode(parseInt(code, 8)),
  );
}

/** Cookies with the pairs of an exploded value taken apart, where `&` joins them as RFC 6570 has it. */
export function withPairsApart(cookies: Fields, owns: (name: string) => boolean): Fields {
  const fields: Fields = { values: new Map(), decode: cookies.decode };
  for (const [name, texts] of cookies.values) {
    for (const text of texts as string[]) {
      const [first = '', ...pieces] = text.split('&');
      const others = pieces.map((piece) => /^([^=]*)=(.*)/s.exec(piece) ?? []);
      const isJoined = owns(name) && others.every(([, other]) => other !== undefined && owns(other));
      addField(fields, name, isJoined ? first : text);
      for (const [, other = '', value = ''] of isJoined ? others : []) addField(fields, other, value);
    }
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
  value: (value, name) => void ownText(value, name),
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
      value: String(rest.value ?? ''),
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
