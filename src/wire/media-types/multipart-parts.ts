import { mediaParameter } from '../../spec/index.js';
import { pastLimit, type Limits } from '../limits.js';
import { leniently, Malformed, percentDecode } from '../values/fields.js';

/** One part of a `multipart/form-data` body. */
export interface Part {
  name: string;
  filename: string | undefined;
  /** By lower-case name. */
  headers: Map<string, string>;
  bytes: Uint8Array;
}

const LONGEST_HEAD = 8192;
const BLANK_LINE = [13, 10, 13, 10];

/**
 * Splits a body that is already in memory, by RFC 2046 and RFC 7578. The streaming parsers that work on
 * every host are several times this size, which a Worker would pay for on each cold start.
 */
export function partsOf(body: Uint8Array, contentType: string, limits: Limits): Part[] {
  const boundary = mediaParameter(contentType, 'boundary') ?? '';
  if (!/^[ -~]{1,70}$/.test(boundary)) throw new Malformed('must have a boundary in its Content-Type');
  const delimiter = new TextEncoder().encode(`\r\n--${boundary}`);
  const parts: Part[] = [];
  // The first delimiter needs no line break before it.
  let at = delimiter.subarray(2).every((byte, index) => body[index] === byte) ? -2 : find(body, delimiter, 0);
  for (;;) {
    at += delimiter.length;
    if (body[at] === 45 && body[at + 1] === 45) return parts;
    while (body[at] === 32 || body[at] === 9) at++;
    if (parts.length >= limits.parts) throw pastLimit(413, 'The body has too many parts', limits, 'parts');
    const end = find(body, delimiter, at);
    // A part with no content may end right after its headers, so the delimiter's own line break counts.
    const blank = find(body.subarray(0, Math.min(end + 2, at + LONGEST_HEAD)), BLANK_LINE, at);
    const [before, ...lines] = new TextDecoder().decode(body.subarray(at, blank)).split(/\r\n(?![ \t])/);
    const headers = new Map(
      lines.map((line) => [
        line.split(':', 1)[0]?.trim().toLowerCase() ?? '',
        line.slice(line.indexOf(':') + 1).trim(),
      ]),
    );
    const disposition = headers.get('content-disposition') ?? '';
    const name = parameterOf(disposition, 'name');
    if (before !== '' || name === undefined) throw malformed();
    const extended = mediaParameter(disposition, 'filename*')?.replace(/^[^']*'[^']*'/, '');
    const filename =
      extended === undefined ? parameterOf(disposition, 'filename') : leniently(percentDecode, extended);
    parts.push({ name, filename, headers, bytes: body.subarray(blank + 4, end) });
    at = end;
  }
}

/** Browsers percent-encode these three characters, and no others. */
function parameterOf(disposition: string, name: string): string | undefined {
  return mediaParameter(disposition, name)?.replace(/%(?:22|0A|0D)/g, decodeURIComponent);
}

/** Linear, since no pattern here can overlap itself by more than a line break. */
function find(bytes: Uint8Array, pattern: ArrayLike<number>, from: number): number {
  for (let at = from; at + pattern.length <= bytes.length; at++) {
    let matched = 0;
    while (matched < pattern.length && bytes[at + matched] === pattern[matched]) matched++;
    if (matched === pattern.length) return at;
  }
  throw malformed();
}

function malformed(): Malformed {
  return new Malformed('must be valid multipart/form-data');
}
