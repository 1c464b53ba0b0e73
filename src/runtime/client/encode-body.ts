import { getOwn } from '../../spec/json.js';
import { bodyKindOf, closestTo, essenceOf, isJson, type BodyKind } from '../../spec/media-type.js';
import type { Media } from '../../spec/operation.js';
import type { Shapes } from '../../spec/shape.js';
import { toJson } from '../response/to-json.js';
import { streamOf } from '../web-stream.js';
import { isRecord, textOf, writePairs, type Pair } from './parameter-style.js';

/** A body as `fetch` takes it. */
export type WireBody = string | Blob | ReadableStream<Uint8Array>;

const encoder = new TextEncoder();
const FOR_A_RANGE: Partial<Record<BodyKind, string>> = { json: 'application/json', text: 'text/plain' };

/** Encodes a body as the given media type, or as the preferred one: the first that is JSON, else the first. */
export function encodeBody(
  shapes: Shapes,
  content: readonly Media[],
  value: unknown,
  wanted: string | undefined,
): { contentType: string; body: WireBody } {
  const media = mediaFor(content, wanted);
  if (!media) throw new TypeError(`The operation takes no body of the media type ${wanted}.`);
  const kind = bodyKindOf(shapes, media);
  const own = value instanceof Blob && value.type !== '' ? value.type : undefined;
  const contentType =
    wanted ??
    (media.mediaType.includes('*')
      ? (own ?? FOR_A_RANGE[kind] ?? 'application/octet-stream')
      : media.mediaType);
  switch (kind) {
    case 'json':
      return { contentType, body: toJson(value) };
    case 'text':
      return { contentType: contentType.replace(/charset=[^;]*/i, 'charset=utf-8'), body: textOf(value) };
    case 'form':
      return { contentType, body: encodeForm(media, value) };
    case 'multipart':
      return encodeMultipart(media, value);
    case 'lines': {
      const lead = essenceOf(contentType).endsWith('json-seq') ? '\x1e' : '';
      const line = (item: unknown): string => `${lead}${toJson(item)}\n`;
      if (Array.isArray(value)) return { contentType, body: value.map(line).join('') };
      return {
        contentType,
        body: streamOf(value as AsyncIterable<unknown>, (item) => encoder.encode(line(item))),
      };
    }
    default:
      return { contentType, body: bytesOf(value) };
  }
}

/** The entry of a `content` map that covers a media type most closely, or the preferred one. */
export function mediaFor(content: readonly Media[], mediaType: string | undefined): Media | undefined {
  return closestTo(content, mediaType, (media) => media.mediaType);
}

/** An object as a URL-encoded form. */
export function encodeForm(media: Media, value: unknown): string {
  const pairs = membersOf(value).flatMap(([name, item]): Pair[] => {
    const styled = styledPairs(media, name, item, encodeURIComponent);
    if (styled) return styled;
    return fieldsOf(media, name, item).map(({ text }) => [
      encodeURIComponent(name),
      encodeURIComponent(text),
    ]);
  });
  return pairs.map((pair) => pair.join('=')).join('&');
}

function encodeMultipart(media: Media, value: unknown): { contentType: string; body: Blob } {
  const boundary = `boundary-${Array.from(crypto.getRandomValues(new Uint32Array(4))).join('')}`;
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const part = (name: string, content: string | Blob, type?: string): (string | Blob)[] => {
    const file = typeof content === 'string' ? '' : `; filename=${quoted((content as File).name || 'blob')}`;
    const head = `Content-Disposition: form-data; name=${quoted(name)}${file}${type ? `\r\nContent-Type: ${type}` : ''}`;
    return [`--${boundary}\r\n${head}\r\n\r\n`, content, '\r\n'];
  };
  const partsOf = (name: string, item: unknown): (string | Blob)[] => {
    if (item instanceof Blob) {
      const declared = getOwn(media.encoding, name)?.contentType?.split(',').map(essenceOf);
      return part(
        name,
        item,
        item.type ||
          (declared?.find((one) => /^[\w.+-]+\/[\w.+-]+$/.test(one)) ?? 'application/octet-stream'),
      );
    }
    if (holdsFile(item)) {
      const flat = Array.isArray(item) && item.every((one) => one instanceof Blob);
      return membersOf(item).flatMap(([key, one]) => partsOf(flat ? name : `${name}[${key}]`, one));
    }
    const styled = styledPairs(media, name, item, String);
    if (styled) return styled.flatMap(([key, text]) => part(key, text));
    return fieldsOf(media, name, item).flatMap(({ text, json }) =>
      part(name, text, json ? 'application/json' : undefined),
    );
  };
  const parts = membersOf(value).flatMap(([name, item]) => partsOf(name, item));
  return {
    contentType: `multipart/form-data; boundary=${boundary}`,
    body: new Blob([...parts, `--${boundary}--\r\n`]),
  };
}

function styledPairs(
  media: Media,
  name: string,
  value: unknown,
  escape: (text: string) => string,
): Pair[] | undefined {
  const encoding = getOwn(media.encoding, name);
  if (encoding?.style === undefined && encoding?.explode === undefined) return undefined;
  const { style = 'form', explode = style === 'form' } = encoding;
  return writePairs(value, { name, style, explode, delimiter: encoding['x-delimiter'] }, escape);
}

/** With no style, an array repeats its name, and an object is JSON. */
function fieldsOf(media: Media, name: string, value: unknown): { text: string; json: boolean }[] {
  const asJson = getOwn(media.encoding, name)?.contentType?.split(',').map(essenceOf).every(isJson);
  if (asJson || (Array.isArray(value) && value.some(Array.isArray)))
    return [{ text: toJson(value), json: true }];
  return [value]
    .flat()
    .map((item) =>
      isRecord(item) ? { text: toJson(item), json: true } : { text: textOf(item), json: false },
    );
}

function holdsFile(value: unknown): boolean {
  return (
    value instanceof Blob ||
    ((Array.isArray(value) || isRecord(value)) && Object.values(value).some(holdsFile))
  );
}

function membersOf(value: unknown): [string, unknown][] {
  return Object.entries(value ?? {}).filter(([, item]) => item !== undefined);
}

function bytesOf(value: unknown): WireBody {
  if (typeof value === 'string' || value instanceof Blob || value instanceof ReadableStream) return value;
  if (value instanceof Uint8Array) return new Blob([value]);
  return streamOf(value as AsyncIterable<Uint8Array | string>, (chunk) =>
    typeof chunk === 'string' ? encoder.encode(chunk) : chunk,
  );
}
