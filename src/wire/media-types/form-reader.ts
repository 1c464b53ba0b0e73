import { essenceOf, getOwn, isJson, pointerStep, type Media } from '../../spec/index.js';
import { kindsOf, ownership, readFields } from '../parameters/style-reader.js';
import { styleOf } from '../parameters/style.js';
import { fieldKeys, putNested } from '../values/brackets.js';
import { JsonText, Malformed, valueOf, type Fields, type Raw, type RawObject } from '../values/fields.js';
import { Invalid, ValueReader, type ReadOptions } from '../values/value-reader.js';

/** Makes the reader of a form's fields, URL-encoded or multipart. It gives the object, or an `Invalid`. */
export function formReader(options: ReadOptions, media: Media): (fields: Fields) => unknown {
  const values = new ValueReader(options, options.validators.shapes.of(media.schema));
  const { outline } = values;

  // A property whose encoding names a style is read like a query parameter.
  const styled = Object.entries(media.encoding ?? {})
    .flatMap(([name, encoding]) => styleOf(name, encoding) ?? [])
    .map((parameter) => {
      const property = outline.property(parameter.name);
      const owns = ownership(parameter, property, (key) => outline.names.has(fieldKeys(key)[0] as string));
      return { parameter, owns, kind: kindsOf(property).at(-1) ?? 'primitive' };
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
    let current = '';
    try {
      for (const { parameter, owns, kind } of styled) {
        current = parameter.name;
        const raw = readFields(fields, parameter, kind, owns, options.limits);
        if (raw !== undefined) tree.set(current, raw);
      }
      for (const name of fields.values.keys()) {
        if (styled.some(({ owns }) => owns(name))) continue;
        const keys = outline.names.has(name) ? [name] : fieldKeys(name);
        current = keys[0] as string;
        putNested(tree, keys, asEncoded(name, valueOf(fields, name) as Raw), options.limits);
      }
    } catch (error) {
      if (error instanceof Malformed)
        return new Invalid([{ pointer: pointerStep(current), message: error.message }]);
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
