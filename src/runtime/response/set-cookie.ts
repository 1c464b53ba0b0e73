import type { ResponseCookie } from '../handler.js';

const NAME = /^[!#$%&'*+.^`|~\w-]+$/;
const ATTRIBUTE = /^[ -:<-~]*$/;

/** One `Set-Cookie` line. The value is percent-encoded, and nothing else may hold a `;`. */
export function setCookie(name: string, cookie: string | ResponseCookie): string {
  const {
    value,
    path = '/',
    domain,
    expires,
    maxAge,
    httpOnly,
    secure,
    partitioned,
    sameSite,
  }: ResponseCookie = typeof cookie === 'string' ? { value: cookie } : cookie;
  const attributes = Object.entries({
    'Max-Age': maxAge === undefined ? undefined : Math.floor(maxAge),
    Domain: domain,
    Path: path,
    Expires: expires?.toUTCString(),
    HttpOnly: httpOnly,
    Secure: secure,
    Partitioned: partitioned,
    SameSite: sameSite?.replace(/^./, (first) => first.toUpperCase()),
  }).flatMap(([key, setting]) =>
    setting === undefined || setting === false ? [] : setting === true ? key : `${key}=${setting}`,
  );
  if (!NAME.test(name) || !attributes.every((text) => ATTRIBUTE.test(text))) {
    throw new TypeError(`The cookie ${JSON.stringify(name)} has a character that HTTP does not allow.`);
  }
  return [`${name}=${encodeURIComponent(value)}`, ...attributes].join('; ');
}
