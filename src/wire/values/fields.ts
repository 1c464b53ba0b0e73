import { pastLimit, type Limits } from '../limits.js';

/** Thrown where text cannot be read at all. The message continues the name of the value. */
export class Malformed extends Error {}

/** Text that holds JSON, which is parsed and never coerced. */
export class JsonText {
  constructor(readonly text: string) {}
}

/** A value as text gives it, before its schema has said what type each piece has. */
export type Raw = string | File | JsonText | Raw[] | RawObject;

export type RawObject = Map<string, Raw>;

/** Named values from a query, a form, a multipart body or cookies. */
export interface Fields {
  /** By decoded name. Text is still encoded, because commas are split before decoding. */
  values: Map<string, (string | File | JsonText)[]>;
  decode(text: string): string;
  /** The names that came with no `=`. */
  bare?: Set<string>;
  /** The names such as `a[][b]`, in the order in which their values came. */
  order?: string[];
}

/** Undoes percent-encoding. */
export function percentDecode(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    throw new Malformed('must be percent-encoded UTF-8');
  }
}

function formDecode(text: string): string {
  return percentDecode(text.includes('+') ? text.replaceAll('+', ' ') : text);
}

/** Decodes where it can. For text in which a bare `%` is common, or which may be no concern of ours. */
export function leniently(decode: (text: string) => string, text: string): string {
  try {
    return decode(text);
  } catch {
    return text;
  }
}

/** Adds one more value under a name. */
export function addField(fields: Fields, name: string, value: string | File | JsonText): void {
  const { values } = fields;
  if (name.includes('[]') && name.indexOf('[]') < name.length - 2) (fields.order ??= []).push(name);
  const list = values.get(name);
  if (list) list.push(value);
  else values.set(name, [value]);
}

/** Splits a query or a form. */
export function parseFields(
  text: string,
  limits: Limits,
  location: 'query' | 'form',
  decode = formDecode,
): Fields {
  const fields: Fields = { values: new Map(), decode };
  for (let start = 0, pairs = 0; start < text.length;) {
    const next = text.indexOf('&', start);
    const pair = text.slice(start, next < 0 ? text.length : next);
    start += pair.length + 1;
    if (pair === '') continue;
    if (++pairs > limits.parameters) {
      throw pastLimit(
        location === 'form' ? 413 : 400,
        `The ${location} has too many parameters`,
        limits,
        'parameters',
      );
    }
    const equals = pair.indexOf('=');
    const name = leniently(decode, equals < 0 ? pair : pair.slice(0, equals));
    if (equals < 0) (fields.bare ??= new Set()).add(name);
    addField(fields, name, equals < 0 ? '' : pair.slice(equals + 1));
  }
  return fields;
}

/** The values under one name, decoded: one as itself, several as a list. */
export function valueOf(fields: Fields, name: string): Raw | undefined {
  const list = fields.values
    .get(name)
    ?.map((value) => (typeof value === 'string' ? fields.decode(value) : value));
  return list?.length === 1 ? list[0] : list;
}
