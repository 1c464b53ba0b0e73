import { essenceOf, getOwn, isJson, isObject, Outline, type Media, type Shape } from '../../spec/index.js';
import { isRecord, membersOf, textOf, writePairs, type Pair } from '../parameters/style-writer.js';
import { styleOf } from '../parameters/style.js';
import { nullText, valueWriter } from '../values/value-writer.js';
import type { WriteOptions } from '../values/write-options.js';
import { toJson } from './json-writer.js';

/** Makes the function that checks an object and gives its fields. Arrays repeat a name, and objects are JSON. */
export function fieldsWriter(
  options: WriteOptions,
  shape: Shape,
): (body: unknown) => [string, string | Blob][] {
  const write = valueWriter(options, shape);
  const outline = new Outline(options.validators.shapes, shape);
  const fieldText = (name: string, item: unknown): string => {
    if (typeof item === 'string') return item;
    return item === null ? nullText(options, outline.property(name), name) : JSON.stringify(item);
  };
  return (given) => {
    const body: unknown =
      given instanceof Map ? Object.fromEntries(given) : (Object(given).toJSON?.() ?? given);
    const files = new Map<unknown, Blob>();
    const standIn = (value: unknown): unknown => {
      if (Array.isArray(value)) return value.map(standIn);
      if (!(value instanceof Blob)) return value;
      const token = crypto.randomUUID();
      files.set(token, value);
      return token;
    };
    const members = Object.entries(isObject(body) ? body : {}).map(([name, value]) => [name, standIn(value)]);
    const sent = JSON.parse(write(isObject(body) ? Object.fromEntries(members) : body)) as object;
    return Object.entries(sent).flatMap(([name, value]) =>
      [value]
        .flat()
        .map((item: unknown): [string, string | Blob] => [name, files.get(item) ?? fieldText(name, item)]),
    );
  };
}

/** An object as a URL-encoded form. */
export function encodeForm(media: Media, value: unknown): string {
  const pairs = membersOf(value).flatMap(([name, item]): Pair[] => {
    const styled = styledPairs(media, name, item, encodeURIComponent);
    if (styled) return styled;
    return unstyledFields(media, name, item).map(({ text }) => [
      encodeURIComponent(name),
      encodeURIComponent(text),
    ]);
  });
  return pairs.map((pair) => pair.join('=')).join('&');
}

/** The pairs of a property whose encoding names a style. */
export function styledPairs(
  media: Media,
  name: string,
  value: unknown,
  escape: (text: string) => string,
): Pair[] | undefined {
  const style = styleOf(name, getOwn(media.encoding, name));
  return style && writePairs(value, style, escape);
}

/** With no style, an array repeats its name, and an object is JSON. */
export function unstyledFields(
  media: Media,
  name: string,
  value: unknown,
): { text: string; json: boolean }[] {
  const asJson = getOwn(media.encoding, name)?.contentType?.split(',').map(essenceOf).every(isJson);
  if (asJson || (Array.isArray(value) && value.some(Array.isArray)))
    return [{ text: toJson(value), json: true }];
  return [value]
    .flat()
    .map((item) =>
      isRecord(item) ? { text: toJson(item), json: true } : { text: textOf(item), json: false },
    );
}
