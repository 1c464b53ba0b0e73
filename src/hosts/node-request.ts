import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline, type Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import type { HostRequest, RawHeaders } from '../wire/index.js';

const DECOMPRESSORS = new Map<string, () => Transform>([
  ['gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
]);

/** Undoes gzip, deflate or brotli with zlib. */
export function decompress(
  coding: string,
  chunks: AsyncIterable<Uint8Array>,
): AsyncIterable<Uint8Array> | undefined {
  const create = DECOMPRESSORS.get(coding);
  // An error reaches the reader through the last stream, so the callback has nothing to do.
  return create && pipeline(chunks, create(), () => {});
}

/** A request of `node:http`. Whatever costs time is made when it is first asked for. */
export class NodeRequest implements HostRequest {
  readonly method: string;
  readonly #req: IncomingMessage & { body?: unknown };
  readonly #res: ServerResponse;
  #signal: AbortSignal | undefined;
  #headers: RawHeaders | undefined;

  constructor(
    req: IncomingMessage,
    res: ServerResponse,
    readonly url: string = req.url ?? '/',
  ) {
    this.method = req.method ?? 'GET';
    this.#req = req;
    this.#res = res;
  }

  get native(): IncomingMessage {
    return this.#req;
  }

  get ip(): string | undefined {
    return this.#req.socket.remoteAddress;
  }

  get headers(): RawHeaders {
    return this.#headers ?? this.#req.headers;
  }

  get body(): HostRequest['body'] {
    const req = this.#req;
    if (!req.readableEnded) return new BodyChunks(req);

    // A parser in front has read the stream, and has decompressed and decoded what it left in `req.body`.
    const { 'content-length': length, 'transfer-encoding': chunked, 'content-type': type } = req.headers;
    if (!chunked && !Number(length)) return undefined;
    const isText = typeof req.body === 'string' && !/json/i.test(type ?? '');
    if (!isText && !(req.body instanceof Uint8Array)) return { parsed: req.body };
    this.#headers = {
      ...req.headers,
      'content-encoding': undefined,
      'content-type': isText ? type?.replace(/;\s*charset=[^;]*/i, '') : type,
    };
    return isText ? Buffer.from(req.body as string) : (req.body as Uint8Array);
  }

  get signal(): AbortSignal {
    if (this.#signal) return this.#signal;
    const res = this.#res;
    const controller = new AbortController();
    const abortIfCut = (): void => void (res.writableFinished || controller.abort());
    if (res.destroyed) abortIfCut();
    else res.once('close', abortIfCut);
    return (this.#signal = controller.signal);
  }

  decompress(coding: string, chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> | undefined {
    return decompress(coding, chunks);
  }
}

/** Unlike a stream's own iterator, this leaves the socket open when reading stops early, so a 413 can be sent. */
class BodyChunks implements AsyncIterableIterator<Uint8Array> {
  constructor(private readonly req: IncomingMessage) {}

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Uint8Array>> {
    const { req } = this;
    for (;;) {
      const value = req.read() as Uint8Array | string | null;
      if (value !== null)
        return { done: false, value: typeof value === 'string' ? Buffer.from(value) : value };
      if (req.readableEnded || (req.complete && !req.destroyed)) return { done: true, value: undefined };
      if (req.destroyed) throw new Error('The client left before the body was complete.');
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          req.off('readable', wake).off('end', wake).off('close', wake);
          resolve();
        };
        req.on('readable', wake).on('end', wake).on('close', wake);
      });
    }
  }
}
