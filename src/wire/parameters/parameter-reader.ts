import { bodyKindOf, type Parameter } from '../../spec/index.js';
import { formReader } from '../media-types/form-reader.js';
import { parseJson } from '../media-types/json-reader.js';
import { Malformed, parseFields, percentDecode, type Fields, type Raw } from '../values/fields.js';
import { Invalid, ValueReader, type ReadOptions } from '../values/value-reader.js';
import { kindsOf, ownership, readFields, readText, type ValueKind } from './style-reader.js';

/** Reads one parameter. */
export interface ParameterReader {
  /** Gives the value, its default, `undefined` or an `Invalid`. The source is text, or the query's or cookies' fields. */
  read(source: string | Fields | undefined): unknown;
  /** Whether a name among the fields belongs to this parameter. */
  owns(name: string): boolean;
}

/** Decides once how a parameter is read. `taken` says which field names belong to others. */
export function parameterReader(
  options: ReadOptions,
  parameter: Parameter,
  taken: (name: string) => boolean = () => false,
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
  const owns = ownership(style, values.outline, taken);
  const fallback = options.defaults === false ? undefined : values.outline.default;
  const readForm = media && bodyKind === 'form' ? formReader(options, media) : undefined;

  const rawOf = (source: string | Fields, kind: ValueKind): Raw | undefined => {
    if (typeof source === 'string') {
      if (parameter.in === 'querystring') return readForm ? source : percentDecode(source);
      return readText(source, style, kind, parameter.in === 'header');
    }
    return readFields(
      parameter.in === 'cookie' ? cookiesFor(source) : source,
      style,
      kind,
      owns,
      options.limits,
    );
  };
  // A browser sends a name once for each path that has it, the closest first.
  const cookiesFor = (fields: Fields): Fields => {
    const sent = fields.values.get(parameter.name);
    const once = sent && sent.length > 1 && !values.outline.has('array');
    return {
      values: once ? new Map([[parameter.name, sent.slice(0, 1)]]) : fields.values,
      decode: parameter.style === 'cookie' ? (text) => text : fields.decode,
    };
  };
  const attempt = (source: string | Fields, kind: ValueKind): unknown => {
    try {
      const raw = rawOf(source, kind);
      if (raw === undefined) return undefined;
      if (readForm) return readForm(parseFields(raw as string, options.limits, 'query'));
      const value =
        bodyKind === 'json'
          ? values.fromJson(parseJson(raw as string, options.limits))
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
    if (required && options.validates) return Invalid.because('is required');
    return fallback === undefined ? undefined : values.fromDefault(fallback);
  };
  return { read, owns };
}
