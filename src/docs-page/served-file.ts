import type { RequestContext } from '../runtime/index.js';
import type { HandlerResponse } from '../wire/index.js';

/** Bytes that never change while the server runs. */
export interface ServedFile {
  bytes: Uint8Array;
  contentType: string;
  hash: string;
}

const TYPES: Record<string, string> = {
  css: 'text/css; charset=utf-8',
  html: 'text/html; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  json: 'application/json',
};

/** A file with the media type that its name says. */
export async function servedFile(name: string, content: string | Uint8Array): Promise<ServedFile> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const digest = await crypto.subtle.digest('SHA-256', bytes as Uint8Array<ArrayBuffer>);
  return {
    bytes,
    contentType: TYPES[name.slice(name.lastIndexOf('.') + 1)] ?? 'application/octet-stream',
    hash: Array.from(new Uint8Array(digest, 0, 10), (byte) => byte.toString(16).padStart(2, '0')).join(''),
  };
}

/** Sends a file, or 304. It may be kept for good where the URL has its hash, and must be revalidated elsewhere. */
export function responseOf(
  { bytes, contentType, hash }: ServedFile,
  context: RequestContext,
  more: Record<string, string> = {},
): HandlerResponse {
  const etag = `"${hash}"`;
  const headers = {
    etag,
    'cache-control': context.request.url.endsWith(`?v=${hash}`) ? 'max-age=31536000, immutable' : 'no-cache',
    'x-content-type-options': 'nosniff',
    ...more,
  };
  return context.header('if-none-match')?.includes(etag)
    ? { status: 304, headers }
    : { status: 200, headers, contentType, body: bytes };
}
