import {
  bodyKindOf,
  essenceOf,
  itemShapeOf,
  jsonTypeOf,
  Outline,
  textShapeOf,
  type BodyKind,
  type Media,
} from '../../spec/index.js';
import { eventWriter } from '../media-types/events-writer.js';
import { fieldsWriter } from '../media-types/form-writer.js';
import { writeLine } from '../media-types/lines-writer.js';
import type { Awaitable, HostResponse } from '../message.js';
import { valueWriter } from '../values/value-writer.js';
import type { WriteOptions } from '../values/write-options.js';
import { primed, streamOf } from '../web-stream.js';
import { attachment } from './headers-writer.js';

type Write = (body: unknown, headers: HostResponse['headers']) => Awaitable<HostResponse['body']>;

/** How one media type of one response is written. */
export interface MediaWriter {
  essence: string;
  kind: BodyKind;
  /** The `Content-Type` to send, unless the media type is a range that the handler must narrow. */
  contentType: string | undefined;
  /** Whether a body is of the sort that this media type takes. */
  suits(body: unknown): boolean;
  write: Write;
}

const encoder = new TextEncoder();
const FOR_ANY_TYPE: Partial<Record<BodyKind, string>> = {
  json: 'application/json',
  text: 'text/plain',
  binary: 'application/octet-stream',
};

/** Whether a body is bytes, or a stream of chunks or items. */
export function isRaw(body: unknown): body is Uint8Array | Blob | AsyncIterable<unknown> {
  return (
    typeof body === 'object' &&
    body !== null &&
    (body instanceof Uint8Array || body instanceof Blob || Symbol.asyncIterator in body)
  );
}

/** Text is always sent as UTF-8, and says so. */
export function withCharset(contentType: string, kind: BodyKind): string {
  if (kind !== 'text') return contentType;
  const stated = contentType.replace(/;\s*charset=[^;]*/i, '');
  return stated.startsWith('text/') || stated !== contentType ? `${stated}; charset=utf-8` : stated;
}

/** Decides once how a media type is written. */
export function mediaWriter(options: WriteOptions, media: Media): MediaWriter {
  const { shapes } = options.validators;
  const essence = essenceOf(media.mediaType);
  const kind = bodyKindOf(shapes, media);
  const outline = new Outline(shapes, shapes.of(media.schema));
  const sendable = /^[ -~]+$/.test(media.mediaType) ? media.mediaType : FOR_ANY_TYPE[kind];
  const contentType = essence === '*/*' ? FOR_ANY_TYPE[kind] : essence.includes('*') ? undefined : sendable;
  const suits = (body: unknown): boolean => {
    if (kind === 'binary') return typeof body === 'string' || isRaw(body);
    if (kind === 'text') return typeof body !== 'object';
    if (kind === 'events' || kind === 'lines') return isIterable(body);
    return !isRaw(body) && (!outline.types || typeof body === 'object' || outline.has(jsonTypeOf(body)));
  };
  return {
    essence,
    kind,
    contentType: contentType && withCharset(contentType, kind),
    suits,
    write: writerOf(options, media, kind),
  };
}

function writerOf(options: WriteOptions, media: Media, kind: BodyKind): Write {
  const { shapes } = options.validators;
  const shape = shapes.of(media.schema);
  switch (kind) {
    case 'json': {
      const write = valueWriter(options, shape);
      return (body) => {
        if (isRaw(body)) throw new TypeError('The response is JSON, but its body is bytes or a stream.');
        return write(body);
      };
    }
    case 'text': {
      const write = valueWriter(options, textShapeOf(shapes, media));
      return (body, headers) => {
        if (isRaw(body)) return writeBytes(options, body, headers);
        const json = write(body);
        return json.startsWith('"') ? (JSON.parse(json) as string) : json;
      };
    }
    case 'form': {
      const fieldsOf = fieldsWriter(options, shape);
      return (body) => new URLSearchParams(fieldsOf(body) as [string, string][]).toString();
    }
    case 'multipart': {
      const fieldsOf = fieldsWriter(options, shape);
      return (body, headers) => {
        const form = new FormData();
        for (const [name, value] of fieldsOf(body)) form.append(name, value);
        const encoded = new Response(form);
        headers['content-type'] = encoded.headers.get('content-type') as string;
        return encoded.body as ReadableStream<Uint8Array>;
      };
    }
    case 'events': {
      const write = itemsWriter(options, eventWriter(options, media));
      return (body, headers) => {
        headers['cache-control'] ??= 'no-cache';
        // Without this, nginx holds events back until its buffer is full.
        headers['x-accel-buffering'] ??= 'no';
        return write(body, headers);
      };
    }
    case 'lines': {
      const write = valueWriter(options, itemShapeOf(shapes, media));
      const essence = essenceOf(media.mediaType);
      return itemsWriter(options, (item) => writeLine(write(item), essence));
    }
    case 'binary':
      return (body, headers) => writeBytes(options, body, headers);
  }
}

function itemsWriter(options: WriteOptions, write: (item: unknown) => string): Write {
  return (body) => {
    if (!isIterable(body))
      throw new TypeError('The response is a stream of items, but its body is not iterable.');
    return streamOf(body, (item) => encoder.encode(write(item)), options.onStreamError);
  };
}

async function writeBytes(
  options: WriteOptions,
  body: unknown,
  headers: HostResponse['headers'],
): Promise<HostResponse['body']> {
  if (typeof body === 'string' || body instanceof Uint8Array) return body;
  if (!isRaw(body))
    throw new TypeError('The response is binary, but its body is not a string, bytes, a Blob or a stream.');
  if (body instanceof Blob) headers['content-length'] = String(body.size);
  if (body instanceof File && body.name !== '') headers['content-disposition'] ??= attachment(body.name);
  // A file that cannot be opened fails on its first read, while a 500 can still be sent.
  const { items } = await primed(body instanceof Blob ? body.stream() : (body as AsyncIterable<unknown>));
  return streamOf(items, bytesOf, options.onStreamError);
}

function bytesOf(chunk: unknown): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk;
  if (typeof chunk === 'string') return encoder.encode(chunk);
  throw new TypeError('A chunk of a binary response must be bytes or a string.');
}

function isIterable(body: unknown): body is AsyncIterable<unknown> | Iterable<unknown> {
  return (
    typeof body === 'object' && body !== null && (Symbol.asyncIterator in body || Symbol.iterator in body)
  );
}
