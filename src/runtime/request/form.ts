import { getOwn } from '../../spec/json.js';
import { essenceOf, isJson } from '../../spec/media-type.js';
import type { Media } from '../../spec/operation.js';
import { pointerStep } from '../../spec/reference.js';
import { fieldKeys, putNested } from './brackets.js';
import { JsonText, Malformed, valueOf, type Fields, type Raw, type RawObject } from './fields.js';
import { ownership, readFields, readingsOf } from './parameter-style.js';
import { Invalid, ValueReader, type ReadOptions } from './value-reader.js';

/** Makes the reader of a form's fields, URL-encoded or multipart. It gives the object, or an `Invalid`. */
export function formReader(options: ReadOptions, media: Media): (fields: Fields) => unknown {
  const values = new ValueReader(options, options.validators.shapes.of(media.schema));
  const { outline } = values;

  // A property whose encoding names a style is read like a query parameter.
  const styled = Object.entries(media.encoding ?? {})
    .filter(([, { style, explode }]) => style !== undefined || explode !== undefined)
    .map(([name, encoding]) => {
      const { style = 'form', explode = style === 'form' } = encoding;
      const parameter = { name, style, explode, delimiter: encoding['x-delimiter'] };
      const property = outline.property(name);
      const owns = ownership(parameter, property, (key) => outline.names.has(fieldKeys(key)[0] as string));
      return { parameter, owns, reading: readingsOf(property).at(-1) ?? 'primitive' };
    });
  const asEncoded = (name: string, raw: Raw): Raw => {
    const types = getOwn(media.encoding, name)?.contentType?.split(',').map(essenceOf);
    if (!types?.every(isJson)) return raw;
    return Array.isArray(raw)
      ? raw.map((item) => asEncoded(name, item))
      : typeof raw === 'string'
        ? new JsonText(raw)
        : raw;
  };

  return (fields) => {
    const tree: RawObject = new Map();
    let place = '';
    try {
      for (const { parameter, owns, reading } of styled) {
        place = parameter.name;
        const raw = readFields(fields, parameter, reading, owns, options.limits);
        if (raw !== undefined) tree.set(place, raw);
      }
      for (const name of fields.values.keys()) {
        if (styled.some(({ owns }) => owns(name))) continue;
        const keys = outline.names.has(name) ? [name] : fieldKeys(name);
        place = keys[0] as string;
        putNested(tree, keys, asEncoded(name, valueOf(fields, name) as Raw), options.limits);
      }
    } catch (error) {
      if (error instanceof Malformed)
        return new Invalid([{ pointer: pointerStep(place), message: error.message }]);
      throw error;
    }
    return values.fromText(tree, true);
  };
}

/** The fields of a form that the host has parsed already, with nesting turned back into brackets. */
export function fieldsOfParsed(parsed: unknown): Fields {
  const fields: Fields = { values: new Map(), decode: (text) => text };
  const add = (name: string, value: unknown): void => {
    const list = [value].flat();
    if (list.every((item) => typeof item !== 'object' || item === null))
      fields.values.set(name, list.map(String));
    else for (const [key, item] of Object.entries(value as object)) add(`${name}[${key}]`, item);
  };
  for (const [name, value] of Object.entries(parsed ?? {})) add(name, value);
  return fields;
}
