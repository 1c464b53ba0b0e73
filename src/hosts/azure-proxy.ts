import { subscribe } from 'node:diagnostics_channel';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { iteratorOf, streamOf } from '../wire/index.js';

let responses: Map<unknown, ServerResponse> | undefined;

/**
 * With `enableHttpStream`, Azure's library serves each invocation from a `node:http` server of its own, where it heeds
 * neither back-pressure nor a client that leaves. This makes the look-up of that server's response, by invocation.
 */
export function proxyResponses(): (context: unknown) => ServerResponse | undefined {
  if (!responses) {
    const open = (responses = new Map<unknown, ServerResponse>());
    subscribe('http.server.request.start', (message) => {
      const { request, response } = message as { request: IncomingMessage; response: ServerResponse };
      const id = request.headers['x-ms-invocation-id'];
      if (id !== undefined)
        open.set(
          id,
          response.once('close', () => open.delete(id)),
        );
    });
  }
  return (context) => responses?.get((context as { invocationId?: string } | undefined)?.invocationId);
}

/** The same stream, read only as fast as a response is sent, and cancelled when that closes. */
export function pacedBy(res: ServerResponse, body: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> {
  const chunks = iteratorOf<Uint8Array>(body);
  let wake = (): void => {};
  const leave = (): void => void (chunks.return?.(), wake());
  if (res.destroyed) leave();
  res.on('drain', () => wake()).once('close', leave);
  const next = async (): Promise<IteratorResult<Uint8Array>> => {
    if (res.writableNeedDrain) await new Promise<void>((resolve) => (wake = resolve));
    return chunks.next();
  };
  // The library would leave the response open after an error.
  return streamOf({ ...chunks, next } as typeof chunks, undefined, () => res.destroy());
}
