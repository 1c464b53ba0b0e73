import { DRAIN_MILLISECONDS, release, type HostRequest, type HostResponse } from '../wire/index.js';

/** A request's URL without its scheme and host. Unlike `new URL`, this changes nothing in the rest. */
export function targetOf(url: string): string {
  return url.replace(/^[^/]*\/\/[^/?]*\/?/, '/');
}

/** The chunks of a request's body. Stopping early does not cancel it: some hosts would then drop the answer too. */
export function chunksOf(body: ReadableStream<Uint8Array> | null, isUsed = false): HostRequest['body'] {
  if (!body) return undefined;
  if (isUsed || body.locked) return { parsed: undefined };
  return {
    [Symbol.asyncIterator]() {
      const reader = body.getReader();
      return {
        next: () => reader.read() as Promise<IteratorResult<Uint8Array>>,
        return: async () => {
          drain(reader).catch(() => {});
          return { done: true, value: undefined };
        },
      };
    },
  };
}

/** A body that is left half read would hold up the next request on its connection. */
async function drain(reader: ReadableStreamDefaultReader): Promise<void> {
  const end = Date.now() + DRAIN_MILLISECONDS;
  while (!(await reader.read()).done) if (Date.now() > end) return reader.cancel();
}

/** The body to send. For HEAD there is none, and `headers` gets the length that it would have had. */
export function contentOf(
  { headers, body }: HostResponse,
  method: string,
): Uint8Array | ReadableStream<Uint8Array> | undefined {
  // Bytes, because a Response would give a string a Content-Type of its own.
  const content = typeof body === 'string' ? new TextEncoder().encode(body) : body;
  if (content instanceof Uint8Array && (method === 'HEAD' || 'content-length' in headers))
    headers['content-length'] = String(content.length);
  if (method !== 'HEAD') return content;
  release(content);
  return undefined;
}
