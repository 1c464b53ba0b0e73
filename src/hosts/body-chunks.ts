import type { IncomingMessage } from 'node:http';
import { BodyTaken, type BufferedChunks } from '../wire/index.js';

/** Requests whose bodies were put back for the next route, which may be another API. */
export const refilled = new WeakSet<IncomingMessage>();

const LEFT = 'The client left before the body was complete.';

/** Whether the client of an HTTP/2 request has cut it off. Node ends the body of such a request as if it were whole. */
export function isReset(req: IncomingMessage): boolean {
  return req.httpVersionMajor === 2 && req.aborted;
}

const hold = (): void => {};

/**
 * The chunks of a request's body. Unlike a stream's own iterator, it leaves the socket open when reading stops early,
 * so a 413 can be sent. It throws if middleware in front has taken any of them.
 */
export class BodyChunks implements AsyncIterableIterator<Uint8Array>, BufferedChunks {
  /** Whether `whole` has given the body. */
  isWhole = false;
  first: Uint8Array | undefined;
  count = 0;
  readonly #isShared: boolean;
  readonly #hasLostStart: boolean;
  #emitted = 0;
  #bytes = 0;

  constructor(private readonly req: IncomingMessage) {
    const hasListeners = req.listenerCount('readable') + req.listenerCount('data') > 0;
    this.#isShared = hasListeners || req.readableDidRead || req.readableEncoding !== null;
    // Code that has looked at the start of a body may have put it back. Only a length can tell.
    this.#hasLostStart = req.readableDidRead && !req.headers['content-length'] && !refilled.has(req);
    // A stream with a listener for `readable` does not flow, and every chunk is emitted, whoever reads it.
    if (hasListeners) req.on('readable', hold).on('data', () => this.#emitted++);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  whole(): Uint8Array | undefined {
    const { req } = this;
    const length = req.readableLength;
    if (this.#isShared || length === 0 || length !== Number(req.headers['content-length'])) return undefined;
    [this.isWhole, this.count, this.#bytes] = [true, 1, length];
    return (this.first = req.read() as Uint8Array);
  }

  async next(): Promise<IteratorResult<Uint8Array>> {
    const { req } = this;
    for (;;) {
      const value = req.read() as Uint8Array | string | null;
      if (this.#hasLostStart || this.#emitted > this.count + Number(value !== null)) throw new BodyTaken();
      if (value !== null) {
        const chunk = typeof value === 'string' ? Buffer.from(value, req.readableEncoding ?? 'utf8') : value;
        this.#bytes += chunk.length;
        if (this.count++ === 0) this.first = chunk;
        return { done: false, value: chunk };
      }
      if (isReset(req)) throw new Error(LEFT);
      if (req.readableEnded || (req.complete && !req.destroyed)) {
        if (this.#isShared && this.#bytes !== Number(req.headers['content-length'] ?? this.#bytes))
          throw new BodyTaken();
        return { done: true, value: undefined };
      }
      if (req.destroyed) throw new Error(LEFT);
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          req.off('readable', wake).off('end', wake).off('close', wake);
          resolve();
        };
        req.on('readable', wake).on('end', wake).on('close', wake);
      });
    }
  }

  /** Lets the stream flow again, for whoever reads it next. */
  letGo(): void {
    if (this.#isShared) this.req.off('readable', hold);
  }
}
