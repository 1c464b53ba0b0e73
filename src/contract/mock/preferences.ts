import { headerOf, HttpError, type RawRequest } from '../../wire/index.js';

/** What a client asks of the mock. */
export interface Preferences {
  code?: number;
  example?: string;
  dynamic: boolean;
}

/** The title of the problem for a preference that cannot be met. */
export const BAD_PREFERENCE = 'Bad Preference';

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
  return { code: code === undefined ? undefined : Number(code), example, dynamic: /true/i.test(dynamic) };
}

/** The error for a preference that cannot be met. */
export function badPreference(detail: string): HttpError {
  return new HttpError(400, detail, { extensions: { title: BAD_PREFERENCE } });
}
