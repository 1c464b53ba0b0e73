import type { HostResponse } from '../message.js';

/**
 * Takes out a `Content-Encoding` that the first bytes of a body belie, and the length that came with it. Headers that
 * are copied from an upstream still have both after the HTTP client has decompressed the body.
 */
export function dropStaleEncoding(headers: HostResponse['headers'], start: string | Uint8Array): void {
  const coding = headers['content-encoding'];
  if (coding === undefined || mayBeEncoded(String(coding).toLowerCase(), start)) return;
  delete headers['content-encoding'];
  delete headers['content-length'];
}

function mayBeEncoded(coding: string, start: string | Uint8Array): boolean {
  if (!/^(?:(?:x-)?gzip|deflate|br|zstd)$/.test(coding)) return true;
  if (typeof start === 'string') return false;
  if (start.length < 2) return true;
  if (coding.endsWith('gzip')) return start[0] === 0x1f && start[1] === 0x8b;
  if (coding === 'zstd') return start[1] === 0xb5 || start[1] === 0x2a;
  // Brotli and raw deflate have no signature, but they do not look like text.
  const text = new TextDecoder().decode(start.subarray(0, 256), { stream: true });
  return /[^\P{Cc}\t\n\r]|\uFFFD/u.test(text);
}
