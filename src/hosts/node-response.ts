import type { IncomingMessage, ServerResponse } from 'node:http';
import { hasNoBody } from '../spec/index.js';
import { DRAIN_MILLISECONDS, release, type HostResponse } from '../wire/index.js';

/** Writes an answer to `node:http`. */
export function send(
  req: IncomingMessage,
  res: ServerResponse,
  { status, headers, body }: HostResponse,
): void {
  // Middleware in front, such as a time-out, may have answered already.
  if (res.headersSent || res.destroyed) return release(body);
  for (const name of ['set-cookie', 'vary']) {
    const earlier = headers[name] === undefined ? undefined : res.getHeader(name);
    if (earlier !== undefined) headers[name] = [earlier, headers[name]].flat().map(String);
  }
  if (typeof body === 'object' && !(body instanceof Uint8Array)) {
    res.writeHead(status, headers);
    if (req.method === 'HEAD') {
      release(body);
      res.end();
    } else void pump(body, res);
  } else {
    if (body !== undefined) headers['content-length'] = String(Buffer.byteLength(body));
    else if (req.method !== 'HEAD' && !hasNoBody(status)) headers['content-length'] = '0';
    res.writeHead(status, headers).end(body);
  }
  if (!req.complete || req.readableLength > 0 || req.isPaused()) drainAfter(req, res);
}

async function pump(
  body: ReadableStream<Uint8Array>,
  res: ServerResponse & { flush?(): void },
): Promise<void> {
  const reader = body.getReader();
  let wake = (): void => {};
  res.on('drain', () => wake());
  res.once('close', () => {
    reader.cancel().catch(() => {});
    wake();
  });
  res.flushHeaders();
  try {
    for (let chunk = await reader.read(); !chunk.done && !res.destroyed; chunk = await reader.read()) {
      const wantsMore = res.write(chunk.value);
      // The `compression` middleware holds small chunks back unless it is told not to.
      res.flush?.();
      if (!wantsMore) await new Promise<void>((resolve) => (wake = resolve));
    }
    res.end();
  } catch {
    // The runtime has logged the cause. Cutting the connection is how the client learns that the body is not whole.
    if (res.socket) res.socket.end(() => res.destroy());
    else res.destroy();
  }
}

/** Closing at once could lose the answer, so the rest of an unread body is thrown away, but not for long. */
function drainAfter(req: IncomingMessage, res: ServerResponse): void {
  res.once('finish', () => {
    req.removeAllListeners('readable').resume();
    if (req.complete) return;
    const timer = setTimeout(() => req.complete || req.socket.destroy(), DRAIN_MILLISECONDS).unref();
    req.once('close', () => clearTimeout(timer));
  });
}
