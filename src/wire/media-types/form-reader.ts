import { didYouMean, isJson, pointerStep, type Media } from '../../spec/index.js';
import { pastLimit, type Limits } from '../limits.js';
import { FieldsReader } from '../parameters/fields-reader.js';
import { kindsOf } from '../parameters/style-reader.js';
import { styleOf } from '../parameters/style.js';
import { withoutBlanks } from '../values/blanks.js';
import { fieldKeys, keysOfField, ownerOf, propertiesOf } from '../values/field-names.js';
import { fieldValue, treeOf, type OwnedField } from '../values/field-tree.js';
import { JsonText, Malformed, type Fields, type Raw, type RawObject } from '../values/fields.js';
import { blankCheck, Invalid, ValueReader, type ReadOptions } from '../values/value-reader.js';
import { encodingFinder, typesOf } from './encoding.js';

// `curl -d` and jQuery label any text as a form, in which JSON reads as one odd name.
const JSON_START = /^[\s[]*\{\s*"/;

/** Makes the reader of a form's fields, URL-encoded or multipart. It gives the object, or an `Invalid`. */
export function formReader(options: ReadOptions, media: Media): (fields: Fields) => unknown {
  const { limits } = options;
  const values = new ValueReader(options, options.validators.shapes.of(media.schema));
  const { outline } = values;
  const takesBlank = blankCheck(options);
  const encodingOf = encodingFinder(media, outline);
  const propertyOf = (field: string): string =>
    ownerOf(field, propertiesOf(outline)) ?? (fieldKeys(field)[0] as string);
  // In a URL-encoded form, a client that explodes an object sends only the names of its properties.
  const holderOf = (name: string): string | undefined => {
    if (
      /^multipart/i.test(media.mediaType) ||
      outline.names.has(name) ||
      outline.open ||
      outline.parts.some((part) => part.$hidden?.includes(name))
    )
      return undefined;
    const holders = [...outline.names].filter((one) => outline.property(one).names.has(name));
    return holders.length === 1 ? holders[0] : undefined;
  };
  // This depends on the document alone, so a lean bundle does without.
  for (const name of outline.open ? [] : Object.keys(media.encoding ?? {})) {
    if (
      !(globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN &&
      !outline.names.has(propertyOf(name)) &&
      !outline.parts.some((part) => part.$hidden?.includes(name))
    )
      options.validators.options.warn?.(
        `The encoding of ${JSON.stringify(name)} in a body of ${media.mediaType} binds nothing, since the schema has no such property. ${didYouMean(name, outline.names)}`.trim(),
      );
  }

  // A property whose encoding names a style is read like a query parameter.
  const styles = Object.entries(media.encoding ?? {}).flatMap(
    ([name, encoding]) => styleOf(propertyOf(name), encoding) ?? [],
  );
  const declared = new Map(
    [...outline.names, ...styles.map(({ name }) => name)].map((name) => [name, outline.property(name)]),
  );
  const styled = styles.map((style) => {
    const property = outline.property(style.name);
    const reader = new FieldsReader(style, property, declared, limits, takesBlank);
    const mayBeEmpty =
      (reader.spreads || (style.style === 'deepObject' && property.has('object'))) &&
      outline.parts.some((part) => part.required?.includes(style.name));
    return { name: style.name, reader, mayBeEmpty, kind: kindsOf(property).at(-1) ?? 'primitive' };
  });
  const unstyled = (fields: Fields, name: string, sent: readonly string[]): Raw | undefined => {
    const property = outline.property(name);
    const owned = sent.map((field): OwnedField => [
      field,
      keysOfField(field, outline).slice(propertyOf(field) === name ? 1 : 0),
    ]);
    const tree = treeOf(fields, owned, limits, (field) => {
      const value = fieldValue(fields, field, property);
      return typesOf(encodingOf([name, ...field[1]]))?.every(isJson) ? asJson(value) : value;
    });
    return withoutBlanks(tree as Raw, property, takesBlank);
  };

  return (fields) => {
    const byProperty = new Map<string, string[]>();
    const sentWhole = new Set([...fields.values.keys()].map(propertyOf));
    for (const field of fields.values.keys()) {
      if (styled.some(({ reader }) => reader.owns(field))) continue;
      if (declared.size > 0 && JSON_START.test(field))
        return Invalid.because('is JSON, though its Content-Type says that it is a form');
      const holder = holderOf(propertyOf(field));
      const name =
        holder === undefined || sentWhole.has(holder) || styles.some((one) => one.name === holder)
          ? propertyOf(field)
          : holder;
      if (!byProperty.get(name)?.push(field)) byProperty.set(name, [field]);
    }
    const tree: RawObject = new Map();
    let current = '';
    const add = (raw: Raw | undefined): unknown => raw !== undefined && tree.set(current, raw);
    try {
      for (const { name, reader, kind, mayBeEmpty } of styled) {
        current = name;
        add(reader.read(fields, kind) ?? (mayBeEmpty ? new Map() : undefined));
      }
      for (const [name, sent] of byProperty) add(unstyled(fields, (current = name), sent));
    } catch (error) {
      if (error instanceof Malformed)
        return new Invalid([{ pointer: pointerStep(current), message: error.message }]);
      throw error;
    }
    return values.fromText(tree, true);
  };
}

function asJson(raw: Raw): Raw {
  if (Array.isArray(raw)) return raw.map(asJson);
  return typeof raw === 'string' && raw !== '' ? new JsonText(raw) : raw;
}

/** The fields of a form that the host has parsed already, with nesting turned back into brackets. */
export function fieldsOfParsed(parsed: unknown, limits: Limits): Fields {
  const fields: Fields = { values: new Map(), decode: (text) => text };
  const add = (name: string, value: unknown): void => {
    const list = [value].flat();
    if (list.every((item) => typeof item !== 'object' || item === null))
      fields.values.set(name, list.map(String));
    else for (const [key, item] of Object.entries(value as object)) add(`${name}[${key}]`, item);
  };
  for (const [name, value] of Object.entries(parsed ?? {})) add(name, value);
  if ([...fields.values.values()].flat().length > limits.parameters)
    throw pastLimit(413, 'The form has too many parameters', limits, 'parameters');
  return fields;
}
