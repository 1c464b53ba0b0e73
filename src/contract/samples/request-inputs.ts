import {
  bodyKindOf,
  essenceOf,
  getOwn,
  Outline,
  PARAMETER_GROUPS,
  parametersOf,
  pointerStep,
  requestBodyOf,
  type Media,
  type OpenApiDocument,
  type Operation,
  type Parameter,
  type Shape,
  type Shapes,
} from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { bodyShapeOf } from './body-shape.js';
import { examplesOf, type Example } from './examples.js';
import { fileOf, typeWithin, withFiles } from './files.js';
import type { ValueGenerator } from './value-generator.js';

/** A part of a request that holds one value: a parameter, or the body in one media type. */
export interface RequestInput {
  in: 'path' | 'query' | 'header' | 'cookie' | 'body';
  /** Where the value is within its location, as an error response gives it. */
  pointer: string;
  /** In words, for a message. */
  label: string;
  name?: string;
  media?: Media;
  required: boolean;
  shape: Shape;
  asText: boolean;
  examples: Example[];
  get(values: RequestValues): unknown;
  /** A request with another value here, or none. */
  set(values: RequestValues, value: unknown): RequestValues;
}

// These belong to the connection: `fetch` sets or refuses them, and a made-up value would garble the body.
const TRANSPORT =
  /^(?:connection|content-(?:length|encoding)|expect|host|keep-alive|te|trailer|transfer-encoding|upgrade)$/;

/** The parameters of an operation that a caller gives values to. */
export function ownParameters(document: OpenApiDocument, operation: Operation): Parameter[] {
  return parametersOf(document, operation).filter((one) => one.in !== 'header' || !TRANSPORT.test(one.key));
}

/** The inputs of an operation's parameters. */
export function parameterInputs(
  document: OpenApiDocument,
  shapes: Shapes,
  operation: Operation,
): RequestInput[] {
  return ownParameters(document, operation).map((parameter) => {
    const { key, name, media } = parameter;
    const group = PARAMETER_GROUPS[parameter.in];
    return {
      in: parameter.in === 'querystring' ? 'query' : parameter.in,
      pointer: pointerStep(key),
      label: `the ${parameter.in} parameter ${name}`,
      name,
      required: parameter.required,
      shape: shapes.of(parameter.schema),
      asText: !media || bodyKindOf(shapes, media) !== 'json',
      examples: examplesOf(document, parameter),
      get: (values) => getOwn(values[group], key),
      set(values, value) {
        const entries = Object.entries({ ...values[group], [key]: value }).filter(
          ([, one]) => one !== undefined,
        );
        const changed = { ...values, [group]: Object.fromEntries(entries) };
        if (entries.length === 0) delete changed[group];
        return changed;
      },
    };
  });
}

/** The inputs of an operation's body, JSON first. */
export function bodyInputs(
  document: OpenApiDocument,
  generator: ValueGenerator,
  operation: Operation,
): RequestInput[] {
  const { shapes } = generator;
  const { required = false, content = [] } = requestBodyOf(document, operation) ?? {};
  // `fetch` sends no body with these.
  if (!required && ['GET', 'HEAD'].includes(operation.method)) return [];
  const isJson = (media: Media): number => Number(essenceOf(media.mediaType) === 'application/json');
  return content
    .toSorted((a, b) => isJson(b) - isJson(a))
    .map((media) => {
      const kind = bodyKindOf(shapes, media);
      const shape = bodyShapeOf(document, generator, media, kind);
      const contentType = typeWithin(
        media.mediaType,
        { json: 'application/json', text: 'text/plain' }[kind as string],
      );
      const outline = kind === 'multipart' ? new Outline(shapes, shape) : undefined;
      const isBytes = kind === 'binary' || kind === 'events';
      return {
        in: 'body',
        pointer: '',
        label: `the ${media.mediaType} body`,
        media,
        required,
        shape,
        asText: kind !== 'json' && kind !== 'lines',
        examples: examplesOf(document, media),
        get: (values) => values.body,
        set({ body: _body, contentType: _type, ...values }, value) {
          if (value === undefined) return values;
          const body = isBytes && typeof value === 'string' ? fileOf(value, contentType) : value;
          return { ...values, body: outline ? withFiles(media, outline, body) : body, contentType };
        },
      };
    });
}
