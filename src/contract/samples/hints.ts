import { getOwn } from '../../spec/index.js';

/** Makes the nth text of one sort. */
type Text = (n: number) => string;

const WORDS = ['maple', 'harbor', 'violet', 'summit', 'cedar', 'lantern', 'meadow', 'copper'];

const among =
  (...texts: string[]): Text =>
  (n) =>
    texts[n % texts.length] as string;
const word: Text = (n) => among(...WORDS)(n) + (n < WORDS.length ? '' : Math.floor(n / WORDS.length));
const capital: Text = (n) => word(n).replace(/^./, (letter) => letter.toUpperCase());
const instant: Text = (n) => new Date(Date.UTC(2024, 0, 15, 9, 30) + n * 90_060_000).toISOString();
const dateTime: Text = (n) => instant(n).replace('.000', '');
const date: Text = (n) => instant(n).slice(0, 10);
const time: Text = (n) => dateTime(n).slice(11);
const email: Text = (n) => `${word(n)}@example.com`;
const url: Text = (n) => `https://example.com/${word(n)}`;
const host: Text = (n) => `${word(n)}.example.com`;
const ipv4: Text = (n) => `192.0.2.${(n % 254) + 1}`;
const hex: Text = (n) => (Math.imul(n + 1, 0x9e3779b1) >>> 0).toString(16).padStart(8, '0');
const uuid: Text = (n) => `${hex(n)}-7c1d-4e5a-9b3f-2d6e${hex(n + 7)}`;
const password: Text = (n) => `${capital(n)}-Sample-42!`;

// Hosts and addresses are those kept for documentation, in case a server under test calls them.
const FORMATS: Record<string, Text> = {
  date,
  time,
  'date-time': dateTime,
  'iso-time': time,
  'iso-date-time': dateTime,
  duration: (n) => `P${n + 1}D`,
  uri: url,
  url,
  iri: url,
  'uri-reference': url,
  'iri-reference': url,
  'uri-template': (n) => `${url(n)}/{id}`,
  email,
  'idn-email': email,
  hostname: host,
  'idn-hostname': host,
  ipv4,
  ipv6: (n) => `2001:db8::${((n % 0xfffe) + 1).toString(16)}`,
  regex: (n) => `^${word(n)}$`,
  uuid,
  uuid4: uuid,
  'json-pointer': (n) => `/${word(n)}`,
  'json-pointer-uri-fragment': (n) => `#/${word(n)}`,
  'relative-json-pointer': (n) => `0/${word(n)}`,
  byte: (n) => btoa(word(n)),
  base64: (n) => btoa(word(n)),
  base64url: (n) => btoa(word(n)).replaceAll('=', ''),
  password,
  decimal: (n) => `${n + 19}.99`,
  int32: (n) => String(n + 1),
  int64: (n) => String(n + 1),
  uint64: (n) => String(n + 1),
  snowflake: (n) => String(1_000_001 + n),
};

// Each is matched against the last words of a name.
const TEXTS = lastWords<Text>([
  ['e?mail( address)?', email],
  ['url|uri|href|link|website|homepage|location|avatar|image|photo', url],
  ['[ug]uid|uid', uuid],
  ['id', (n) => String(n + 1)],
  ['at|time|timestamp|created|updated|modified', dateTime],
  ['date|birthday|dob', date],
  ['user ?name|login|slug|handle', word],
  ['file ?name', (n) => `${word(n)}.txt`],
  ['host( ?name)?|domain', host],
  ['name|title|label', capital],
  ['description|summary|message|detail|comment|note|body|text|bio', (n) => `A few words about ${word(n)}.`],
  ['password|secret', password],
  ['token|key|hash|etag', (n) => hex(n) + hex(n + 1)],
  ['phone( number)?|mobile', (n) => `+120255501${String(n % 100).padStart(2, '0')}`],
  ['ip( address)?', ipv4],
  ['address|street|line1', (n) => `${n + 1} ${capital(n)} Street`],
  ['city', among('Lisbon', 'Nairobi', 'Osaka')],
  ['country( code)?', among('US', 'DE', 'JP')],
  ['currency( code)?', among('USD', 'EUR', 'JPY')],
  ['language|locale|lang', among('en', 'de', 'ja')],
  ['zip( code)?|post(al)? ?code', (n) => String(10_001 + n)],
  ['time ?zone', among('UTC', 'Europe/Lisbon', 'Asia/Tokyo')],
  ['colou?r', (n) => `#${hex(n).slice(2)}`],
  ['version', (n) => `1.${n}.0`],
  ['(content|mime|media) ?type', among('text/plain', 'image/png')],
]);

const NUMBERS = lastWords<number>([
  ['at|time|timestamp|created|updated|date', 1_705_311_000],
  ['price|amount|cost|balance', 19.99],
  ['limit|size|per page', 10],
  ['offset|skip', 0],
  ['year', 2024],
  ['age', 30],
  ['port', 8080],
  ['lat(itude)?', 38.72],
  ['lng|lon(gitude)?', -9.14],
]);

/** The nth text in a format, where the format is known. */
export function formatHint(format: string, n: number): string | undefined {
  return getOwn(FORMATS, format)?.(n);
}

/** The nth text that a person would expect under a name. */
export function textHint(name: string | undefined, n: number): string {
  return (hintFor(TEXTS, name) ?? word)(n);
}

/** A number that a person would expect under a name. */
export function numberHint(name: string | undefined, integral: boolean): number {
  return hintFor(NUMBERS, name) ?? (integral ? 1 : 1.5);
}

function lastWords<T>(entries: [string, T][]): [RegExp, T][] {
  return entries.map(([words, hint]) => [new RegExp(`(?:^| )(?:${words})s?$`), hint]);
}

function hintFor<T>(hints: [RegExp, T][], name = ''): T | undefined {
  const words = name.replace(/(?<=[a-z\d])(?=[A-Z])|[-_.]+/g, ' ').toLowerCase();
  return hints.find(([pattern]) => pattern.test(words))?.[1];
}
