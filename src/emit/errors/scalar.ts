import { compilePattern } from '../../spec/index.js';
import { jsonText } from '../source-text.js';
import type { Field } from './field.js';

/** Words by which a member of an enum shows the status that it is for, the surest first. */
const STATUS_WORDS: Record<number, RegExp[]> = {
  400: [/bad.?request/i, /validation|invalid.?(request|argument|param|input)/i, /invalid|malformed/i],
  401: [/unauthenticated|unauthori[sz]ed/i, /authentication/i],
  403: [/forbidden/i, /denied|permission/i],
  404: [/not.?found/i],
  405: [/method.?not|(invalid|unsupported).?method/i],
  406: [/not.?acceptable/i],
  409: [/conflict/i, /already.?exists/i],
  413: [/too.?large/i],
  415: [/media.?type/i],
  422: [/unprocessable/i, /validation/i],
  429: [/too.?many|rate.?limit/i, /exhausted/i],
  500: [/internal/i, /server.?error|^api.?error/i],
  501: [/not.?implemented|unimplemented/i],
};

const BY_FORMAT = new Map([
  ['date-time', 'new Date().toISOString()'],
  ['date', 'new Date().toISOString().slice(0, 10)'],
  ['uuid', 'crypto.randomUUID()'],
  ...['uri', 'uri-reference', 'iri', 'iri-reference'].map((format) => [format, "'about:blank'"] as const),
]);

const STATUS_NAME = /^(http_?|error_?)?(status|code|status_?code)$/i;
const KIND_NAME = /^(error_?)?(code|type|kind)$/i;

/** What a string is filled with, by its name. None is longer than 64 characters. */
const SHORT_TEXTS: [RegExp, string][] = [
  [/status/i, 'String(problem.status)'],
  [KIND_NAME, "problem.title.toLowerCase().replaceAll(' ', '_')"],
  [/^(id|.*_id)$|[a-z]Id$/, 'crypto.randomUUID()'],
  [/^(time|timestamp|date)$/i, 'new Date().toISOString()'],
];

/** Whether an optional property is worth filling in. */
export function isTelling(field: Field): boolean {
  if (field.values)
    return field.values.length === 1 || (KIND_NAME.test(field.name) && membersByStatus(field).length > 1);
  if (field.type === 'integer') return /status|^code$/i.test(field.name) && takesStatus(field);
  return field.takesText && field.type === 'string' && (field.name === 'title' || KIND_NAME.test(field.name));
}

/** An expression for a value that is no object and no array. `declare` names a constant for it. */
export function scalarOf(field: Field, declare: (hint: string, rest: string) => string): string {
  const { name, keywords, values } = field;
  if (values?.length) return memberOf(field, values, declare);
  if (field.type === 'null') return 'null';
  if (field.type === 'boolean') return String(/error|fail/i.test(name));
  if (field.type === 'integer') {
    if (STATUS_NAME.test(name) && takesStatus(field)) return 'problem.status';
    if (/^time(stamp)?$/i.test(name) && keywords.format !== 'int32') return 'Date.now()';
    const least = keywords.minimum ?? (keywords.exclusiveMinimum ?? -1) + 1;
    const step = keywords.multipleOf ?? 1;
    const most = keywords.maximum ?? (keywords.exclusiveMaximum ?? Infinity) - 1;
    return jsonText(Math.min(Math.ceil(least / step) * step, most));
  }
  if (!field.takesText) return constrainedText(field);
  if (/^(path|instance)$/i.test(name)) return withinLength(field, "request.url.replace(/\\?.*/, '')");
  const text = SHORT_TEXTS.find(([pattern]) => pattern.test(name))?.[1] ?? 'problem.title';
  return (keywords.maxLength ?? Infinity) >= 64 && !keywords.minLength ? text : withinLength(field, text);
}

/** A string expression, held to the lengths that the field allows. */
export function withinLength({ keywords: { minLength = 0, maxLength } }: Field, text: string): string {
  const calls = `${minLength > 3 ? `.padEnd(${jsonText(minLength)})` : ''}${maxLength === undefined ? '' : `.slice(0, ${jsonText(maxLength)})`}`;
  return calls ? `(${text})${calls}` : text;
}

function takesStatus({
  keywords: { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf },
}: Field): boolean {
  const above = (minimum ?? 0) <= 400 && (exclusiveMinimum ?? 0) < 400;
  return above && (maximum ?? 599) >= 501 && (exclusiveMaximum ?? 600) > 501 && (multipleOf ?? 1) === 1;
}

function constrainedText({ keywords }: Field): string {
  const { pattern, format = '', example, examples = [] } = keywords;
  const byFormat = pattern === undefined ? BY_FORMAT.get(format) : undefined;
  if (byFormat) return byFormat;
  const matches = (text: unknown): boolean =>
    typeof text === 'string' && compilePattern(pattern ?? '').test(text);
  if (pattern !== undefined && ['400', '501'].every(matches)) return 'String(problem.status)';
  const stated = [keywords.default, example, ...examples].find(matches);
  if (stated !== undefined) return jsonText(stated);
  const guess = pattern === undefined ? undefined : ['error', 'ERROR', 'Error'].find(matches);
  return guess ? jsonText(guess) : "/* TODO: give a value that fits the schema. */ ''";
}

function membersByStatus({ values = [] }: Field): [string, unknown][] {
  return Object.entries(STATUS_WORDS).flatMap(([status, words]): [string, unknown][] => {
    const member = [new RegExp(`^${status}$`), ...words]
      .map((word) => values.find((value) => word.test(String(value))))
      .find((value) => value !== undefined);
    return member === undefined ? [] : [[status, member]];
  });
}

function memberOf(field: Field, values: unknown[], declare: (hint: string, rest: string) => string): string {
  if (values.length === 1) return jsonText(values[0]);
  const members = membersByStatus(field);
  const general = values.find((value) => /^(unknown|other|generic|error|fail)/i.test(String(value)));
  const fallback = jsonText(general ?? members[0]?.[1] ?? values[0]);
  if (members.length === 0) return fallback;
  const type = [...new Set(members.map(([, member]) => jsonText(member)))].join(' | ');
  const entries = members.map(([status, member]) => `${status}: ${jsonText(member)}`).join(', ');
  return `${declare(field.name, `: Partial<Record<number, ${type}>> = { ${entries} }`)}[problem.status] ?? ${fallback}`;
}
