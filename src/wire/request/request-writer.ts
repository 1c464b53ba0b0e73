import {
  bodyKindOf,
  getOwn,
  PARAMETER_GROUPS,
  parametersOf,
  requestBodyOf,
  setOwn,
  takesRest,
  templateNames,
  templatePosition,
  withoutLabel,
  withRestMarked,
  type OpenApiDocument,
  type Operation,
  type Parameter,
  type ShapeSource,
} from '../../spec/index.js';
import { encodeForm } from '../media-types/form-writer.js';
import { toJson } from '../media-types/json-writer.js';
import { addCookies } from '../parameters/cookies.js';
import { textOf, writePairs, writeText } from '../parameters/style-writer.js';
import type { Style } from '../parameters/style.js';
import { encodeBody, type WireBody } from './body-writer.js';

/** The values of a request, grouped as a handler gets them. */
export interface RequestValues {
  path?: Record<string, unknown>;
  query?: Record<string, unknown>;
  headers?: Record<string, unknown>;
  cookies?: Record<string, unknown>;
  body?: unknown;
  contentType?: string;
}

/** A request as it goes out. `target` is the operation's path and the query, without any base path. */
export interface WireRequest {
  method: string;
  target: string;
  headers: Record<string, string>;
  body?: WireBody;
}

/**
 * Encodes a request as the document says. It checks nothing, so that a tester can send wrong values.
 * With `keepLabel`, a `#label` in the path is sent percent-encoded, which only our own runtime understands.
 */
export function encodeRequest(
  document: OpenApiDocument,
  shapes: ShapeSource,
  operation: Operation,
  values: RequestValues,
  keepLabel = false,
): WireRequest {
  const plain = withoutLabel(operation.path);
  const label = operation.path.slice(plain.length);
  const names = templateNames(operation.path);
  const inPath = new Map<string, (escape: (text: string) => string) => string>();
  const query: string[] = !keepLabel && label.startsWith('?') ? [label.slice(1)] : [];
  const request: WireRequest = { method: operation.method, target: '', headers: {} };

  for (const parameter of parametersOf(document, operation)) {
    const name =
      (parameter.in === 'path' && names[templatePosition(operation.path, parameter.name)]) || parameter.key;
    const group = values[PARAMETER_GROUPS[parameter.in]];
    const given =
      name === parameter.key ? getOwn(group, name) : (getOwn(group, parameter.key) ?? getOwn(group, name));
    if (given === undefined) continue;
    const [value, style] = serialized(shapes, parameter, given);
    if (parameter.in === 'path') inPath.set(name, (escape) => writeText(value, style, escape));
    else if (parameter.in === 'header')
      setOwn(request.headers, parameter.key, writeText(value, style, String));
    else if (parameter.in === 'cookie')
      addCookies(
        request.headers,
        writePairs(value, style, style.style === 'cookie' ? cookieSafe : encodeURIComponent),
      );
    else if (parameter.in === 'query')
      query.push(...writePairs(value, style, encodeURIComponent).map((pair) => pair.join('=')));
    else
      query.push(
        parameter.media && bodyKindOf(shapes, parameter.media) === 'form'
          ? String(value)
          : encodeURIComponent(String(value)),
      );
  }
  const templates = withRestMarked(keepLabel ? operation.path : plain).split('/');
  const segments = templates.map((segment, index) =>
    index === templates.length - 1 && takesRest(plain)
      ? filled(segment.slice(0, -1), inPath, true)
      : filled(segment, inPath),
  );
  request.target = segments.join('/') + (query.length > 0 ? `?${query.join('&')}` : '');

  const content = requestBodyOf(document, operation)?.content;
  if (content && values.body !== undefined) {
    const { contentType, body } = encodeBody(shapes, content, values.body, values.contentType);
    request.headers['content-type'] = contentType;
    request.body = body;
  }
  return request;
}

/** A parameter with `content` becomes one text. */
function serialized(shapes: ShapeSource, parameter: Parameter, value: unknown): [unknown, Style] {
  const { name, style, explode, media, object } = parameter;
  if (!media) return [value, { name, style, explode, delimiter: object['x-delimiter'] }];
  const kind = bodyKindOf(shapes, media);
  const json = (): string => toJson(value, parameter.in === 'header');
  const text = kind === 'json' ? json() : kind === 'form' ? encodeForm(media, value) : textOf(value);
  return [text, { name, style: 'simple', explode: false }];
}

function filled(
  segment: string,
  values: Map<string, (escape: (text: string) => string) => string>,
  isRest = false,
): string {
  const pieces = segment.split(/\{([^{}]+)\}/);
  const literals = pieces.filter((_, index) => index % 2 === 0).join('');
  // In `{name}.{ext}`, a dot inside a value must not pass for the one between them.
  const escape = (text: string): string =>
    encodeURIComponent(text).replace(/[-_.!~*'()]/g, (char) =>
      pieces.length > 3 && literals.includes(char)
        ? `%${char.charCodeAt(0).toString(16).toUpperCase()}`
        : char,
    );
  const text = pieces
    .map((piece, index) => {
      if (index % 2 === 0)
        return encodeURI(piece)
          .replace(/%25(?=[\da-f]{2})/gi, '%')
          .replace(/[#?]/g, encodeURIComponent);
      const value = values.get(piece)?.(escape);
      if (!value) throw new TypeError(`The path parameter ${piece} must have a value that is not empty.`);
      return value;
    })
    .join('')
    .replaceAll('%2F', isRest ? '/' : '%2F');
  // A URL parser would take these for steps up and down, and the request would go to another operation.
  if (pieces.length > 1 && /(?:^|\/)(?:\.|%2e){1,2}(?:$|\/)/i.test(text))
    throw new TypeError(`The path parameter ${pieces[1]} cannot be "." or "..".`);
  return text;
}

function cookieSafe(text: string): string {
  if (text.includes(';')) throw new TypeError('A cookie in the style "cookie" cannot hold a semicolon.');
  return text;
}
