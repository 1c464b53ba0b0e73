import { bodyKindOf, type Parameter } from '../../spec/index.js';
import { headerText } from '../media-types/charsets.js';
import { formReader } from '../media-types/form-reader.js';
import { parseJson } from '../media-types/json-reader.js';
import type { DeclaredNames } from '../values/field-names.js';
import { Malformed, parseFields, percentDecode, type Fields, type Raw } from '../values/fields.js';
import { blankCheck, Invalid, ValueReader, type ReadOptions } from '../values/value-reader.js';
import { withPairsApart } from './cookies.js';
import { FieldsReader } from './fields-reader.js';
import { kindsOf, readText, type ValueKind } from './style-reader.js';

/** Reads one parameter. */
export interface ParameterReader {
  /** Gives the value, its default, `undefined` or an `Invalid`. The source is text, or the query's or cookies' fields. */
  read(source: string | Fields | undefined): unknown;
  /** Whether a name among the fields belongs to this parameter. */
  owns(name: string): boolean;
}

/** Decides once how a parameter is read. `declared` has the names of all that travel in the same place. */
export function parameterReader(
  options: ReadOptions,
  parameter: Parameter,
  declared?: DeclaredNames,
): ParameterReader {
  const { shapes } = options.validators;
  const { media, required, object } = parameter;
  const values = new ValueReader(options, shapes.of(parameter.schema));
  const style = {
    ...parameter,
    delimiter: object['x-delimiter'],
    ...(media && {
      style: parameter.in === 'path' ? ('simple' as const) : ('form' as const),
      explode: false,
    }),
  };
  const bodyKind = media && bodyKindOf(shapes, media);
  const kinds: ValueKind[] = media ? ['primitive'] : kindsOf(values.outline);
  const fieldsReader = new FieldsReader(
    style,
    values.outline,
    declared ?? new Map([[parameter.name, values.outline]]),
    options.limits,
    object.allowEmptyValue === false ? () => true : blankCheck(options),
  );
  // An object with no members has no fields, so leaving it out is the only way to send it.
  const mayBeEmpty =
    required &&
    (parameter.in === 'query' || parameter.in === 'cookie') &&
    kinds.includes('object') &&
    (style.explode || style.style === 'deepObject');
  const fallback = options.defaults === false ? undefined : values.outline.default;
  const readForm = media && bodyKind === 'form' ? formReader(options, media) : undefined;

  const rawOf = (source: string | Fields, kind: ValueKind): Raw | undefined => {
    if (typeof source === 'string') {
      if (parameter.in === 'querystring') return readForm ? source : percentDecode(source);
      const inHeader = parameter.in === 'header';
      return readText(inHeader ? headerText(source) : source, style, kind, inHeader);
    }
    return fieldsReader.read(parameter.in === 'cookie' ? cookiesFor(source) : source, kind);
  };
  // A browser sends a name once for each path that has it, the closest first.
  const cookiesFor = (cookies: Fields): Fields => {
    const mayBeJoined =
      style.style === 'form' &&
      style.explode &&
      !kinds.includes('primitive') &&
      !(fieldsReader.spreads && values.outline.open);
    const fields = mayBeJoined ? withPairsApart(cookies, (name) => fieldsReader.owns(name)) : cookies;
    const sent = fields.values.get(parameter.name);
    const once = sent && sent.length > 1 && !values.outline.has('array');
    return {
      values: once ? new Map([[parameter.name, sent.slice(0, 1)]]) : fields.values,
      decode: parameter.style === 'cookie' ? headerText : (text) => fields.decode(headerText(text)),
    };
  };
  const attempt = (source: string | Fields, kind: ValueKind): unknown => {
    try {
      const raw = rawOf(source, kind);
      if (raw === undefined) return undefined;
      if (raw === '' && bodyKind === 'json' && (object.allowEmptyValue ?? parameter.in === 'query'))
        return undefined;
      if (readForm && typeof raw === 'string') return readForm(parseFields(raw, options.limits, 'query'));
      const value =
        bodyKind === 'json' && typeof raw === 'string'
          ? values.fromJson(parseJson(raw, options.limits))
          : values.fromText(raw);
      return raw === '' && object.allowEmptyValue && value instanceof Invalid ? undefined : value;
    } catch (error) {
      if (error instanceof Malformed) return Invalid.because(error.message);
      throw error;
    }
  };

  const read = (source: string | Fields | undefined): unknown => {
    let invalid: Invalid | undefined;
    for (const kind of source === undefined ? [] : kinds) {
      const value = attempt(source as string | Fields, kind);
      if (value instanceof Invalid) invalid ??= value;
      else if (value !== undefined) return value;
    }
    if (invalid) return invalid;
    const empty = mayBeEmpty ? values.fromText(new Map()) : undefined;
    if (empty !== undefined && !(empty instanceof Invalid) && options.validates) return empty;
    if (required && options.validates) return Invalid.because('is required');
    return fallback === undefined ? undefined : values.fromDefault(fallback);
  };
  return { read, owns: (name) => fieldsReader.owns(name) };
}
