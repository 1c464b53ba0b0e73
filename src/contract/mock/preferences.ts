import { headerOf, HttpError, type RawRequest } from '../../wire/index.js';

/** What a client asks of the mock. */
export interface Preferences {
  code?: number;
  example?: string;
  dynamic: boolean;
  /** In milliseconds. */
  delay: number;
}

/** The title of the problem for a preference that cannot be met. */
export const BAD_PREFERENCE = 'Bad Preference';

const LONGEST_DELAY = 120_000;
const PREFERENCE = /(?:^|[,;])\s*([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^,;]*))/g;

/** Reads `Prefer`, or else the same names in the query, as in `?__code=404`. Other preferences are ignored. */
export function preferencesOf(request: RawRequest): Preferences {
  const stated = new Map<string, string>();
  for (const [, name = '', quoted, bare = ''] of (headerOf(request, 'prefer') ?? '').matchAll(PREFERENCE)) {
    if (!stated.has(name.toLowerCase()))
      stated.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare.trim());
  }
  const query = new URLSearchParams(/\?([^#]*)/.exec(request.url)?.[1]);
  const read = (name: string): string | undefined => stated.get(name) ?? query.get(`__${name}`) ?? undefined;
  const [code, example, dynamic = 'false'] = [read('code'), read('example'), read('dynamic')];
  if (code !== undefined && !/^[2-5]\d\d$/.test(code))
    throw badPreference('"code" must be a status from 200 to 599');
  if (!/^(?:true|false)$/i.test(dynamic)) throw badPreference('"dynamic" must be true or false');
  const delay = read('delay') ?? '0';
  if (!/^\d+$/.test(delay) || Number(delay) > LONGEST_DELAY)
    throw badPreference(`"delay" must be from 0 to ${LONGEST_DELAY} milliseconds`);
  return {
    code: code === undefined ? undefined : Number(code),
    example,
    dynamic: /true/i.test(dynamic),
    delay: Number(delay),
  };
}

/** The error for a preference that cannot be met. */
export function badPreference(detail: string, cause?: unknown): HttpError {
  return new HttpError(400, detail, { extensions: { title: BAD_PREFERENCE }, cause });
}
