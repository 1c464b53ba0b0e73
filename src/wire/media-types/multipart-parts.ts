import { mediaParameter } from '../../spec/index.js';
import { pastLimit, type Limits } from '../limits.js';
import type { Upload } from '../uploads/upload.js';
import { leniently, Malformed } from '../values/fields.js';
import { headerText, latin1, percentDecodeAs } from './charsets.js';
import { Delimiters } from './multipart-delimiters.js';

/** One part of a `multipart/form-data` body. */
export interface Part {
  name: string;
  filename: string | undefined;
  /** By lower-case name. */
  headers: Map<string, string>;
  /** Where its content is in the body. */
  start: number;
  end: number;
}

const LONGEST_HEAD = 8192;

/** Stores a body in `upload` as it arrives, and gives its parts, by RFC 2046 and RFC 7578. */
export async function readParts(
  chunks: AsyncIterable<Uint8Array>,
  contentType: string,
  upload: Upload,
  limits: Limits,
): Promise<Part[]> {
  const delimiters = new Delimiters(contentType);
  const { ends } = delimiters;
  for await (const chunk of chunks) {
    delimiters.scan(chunk, limits.parts + 1);
    if (ends.length > limits.parts + 1) throw pastLimit(413, 'The body has too many parts', limits, 'parts');
    await upload.append(chunk);
    if (
      upload.size - (ends.at(-1) ?? upload.size) >
      Math.max(limits.fileBytes, limits.bodyBytes) + 2 * LONGEST_HEAD
    )
      throw pastLimit(413, 'A file is too large', limits, 'fileBytes');
  }
  await upload.finish();

  const parts: Part[] = [];
  for (const [index, start] of ends.entries()) {
    const end = (ends[index + 1] ?? Infinity) - delimiters.length;
    // A part with no content may end right after its headers, so the delimiter's own line break counts.
    const head = await upload.bytes(start, Math.min(end + 2, start + LONGEST_HEAD));
    if (head[0] === 45 && head[1] === 45) return parts;
    const blank = head.findIndex(
      (byte, at) => byte === 13 && head[at + 1] === 10 && head[at + 2] === 13 && head[at + 3] === 10,
    );
    if (blank < 0 || end === Infinity) break;
    parts.push({
      ...headOf(headerText(latin1(head.subarray(0, blank)))),
      start: Math.min(start + blank + 4, end),
      end,
    });
  }
  throw malformed();
}

function headOf(text: string): Omit<Part, 'start' | 'end'> {
  const [padding = '', ...lines] = text.split(/\r\n(?![ \t])/);
  const headers = new Map(
    lines.map((line) => [
      line.split(':', 1)[0]?.trim().toLowerCase() ?? '',
      line.slice(line.indexOf(':') + 1).trim(),
    ]),
  );
  const disposition = headers.get('content-disposition') ?? '';
  const name = parameterOf(disposition, 'name');
  if (/[^ \t]/.test(padding) || name === undefined) throw malformed();
  return { name, filename: parameterOf(disposition, 'filename'), headers };
}

/** Browsers percent-encode three characters of a name, and no others. .NET also writes the form of RFC 8187. */
function parameterOf(disposition: string, name: string): string | undefined {
  const [, charset = '', extended] =
    /^(?:([^']*)'[^']*')?(.*)/s.exec(mediaParameter(disposition, `${name}*`) ?? '') ?? [];
  if (extended) return leniently((text) => percentDecodeAs(text, charset || 'utf-8'), extended);
  return mediaParameter(disposition, name)?.replace(/%(?:22|0A|0D)/g, decodeURIComponent);
}

function malformed(): Malformed {
  return new Malformed('must be valid multipart/form-data');
}
