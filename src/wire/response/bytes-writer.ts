import { asUtf8, charsetOf } from '../media-types/charsets.js';
import type { HostResponse } from '../message.js';
import type { WriteOptions } from '../values/write-options.js';
import { holdErrors, primed, release, streamOf } from '../web-stream.js';
import { dropStaleEncoding } from './content-encoding.js';
import { attachment } from './headers-writer.js';

const encoder = new TextEncoder();

/** Whoever waits for a response. Its signal is made on demand, so it is read only for a stream. */
export interface Caller {
  readonly signal?: AbortSignal;
}

/** Whether a body is bytes, or a stream of chunks or items. */
export function isRaw(body: unknown): body is Uint8Array | Blob | AsyncIterable<unknown> {
  return (
    typeof body === 'object' &&
    body !== null &&
    (body instanceof Uint8Array || body instanceof Blob || Symbol.asyncIterator in body)
  );
}

/** Sends a string, bytes or a stream as they are. */
export async function writeBytes(
  options: WriteOptions,
  body: unknown,
  headers: HostResponse['headers'],
  caller?: Caller,
): Promise<HostResponse['body']> {
  if (typeof body === 'string') return body;
  if (body instanceof Uint8Array) return (dropStaleEncoding(headers, body), body);
  if (!isRaw(body))
    throw new TypeError('The response is binary, but its body is not a string, bytes, a Blob or a stream.');
  if (Reflect.get(body, 'readableEnded'))
    throw new TypeError('The body of the response has been read already.');
  // A file that cannot be opened fails on its first read, while a 500 can still be sent.
  const { empty, first, items } = await primed(chunksOf(body as Blob), caller?.signal);
  try {
    if (!empty) dropStaleEncoding(headers, bytesOf(first));
  } catch (error) {
    release(items);
    throw error;
  }
  const type = String(headers['content-type']);
  if (typeof first === 'string' && (charsetOf(type) ?? 'utf-8') !== 'utf-8')
    headers['content-type'] = asUtf8(type);
  if (body instanceof Blob) headers['content-length'] = String(body.size);
  if (body instanceof File && body.name !== '') headers['content-disposition'] ??= attachment(body.name);
  return streamOf(items, bytesOf, options.onStreamError);
}

/** A Blob or a stream of any kind as a web stream of bytes. */
export function byteStreamOf(
  body: Blob | AsyncIterable<unknown>,
  onError: (error: unknown) => void,
): ReadableStream<Uint8Array> {
  holdErrors(body);
  return streamOf(chunksOf(body), bytesOf, onError);
}

function chunksOf(body: Blob | AsyncIterable<unknown>): AsyncIterable<unknown> {
  return body instanceof Blob ? body.stream() : body;
}

function bytesOf(chunk: unknown): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk;
  if (typeof chunk === 'string') return encoder.encode(chunk);
  throw new TypeError('A chunk of a streamed response must be bytes or a string.');
}
