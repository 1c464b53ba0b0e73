import {
  bodyKindOf,
  essenceOf,
  mediaFor,
  type BodyKind,
  type Media,
  type ShapeSource,
} from '../../spec/index.js';
import { encodeForm } from '../media-types/form-writer.js';
import { toJson } from '../media-types/json-writer.js';
import { writeLine } from '../media-types/lines-writer.js';
import { encodeMultipart } from '../media-types/multipart-writer.js';
import { textOf } from '../parameters/style-writer.js';
import { streamOf } from '../web-stream.js';

/** A body as `fetch` takes it. */
export type WireBody = string | Blob | ReadableStream<Uint8Array>;

const encoder = new TextEncoder();
const FOR_A_RANGE: Partial<Record<BodyKind, string>> = { json: 'application/json', text: 'text/plain' };

/** Encodes a body as the given media type, or as the preferred one: the first that is JSON, else the first. */
export function encodeBody(
  shapes: ShapeSource,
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
      const line = (item: unknown): string => writeLine(toJson(item), essenceOf(contentType));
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

function bytesOf(value: unknown): WireBody {
  if (typeof value === 'string' || value instanceof Blob || value instanceof ReadableStream) return value;
  if (value instanceof Uint8Array) return new Blob([value]);
  return streamOf(value as AsyncIterable<Uint8Array | string>, (chunk) =>
    typeof chunk === 'string' ? encoder.encode(chunk) : chunk,
  );
}
