import { count } from '../../validate/index.js';
import { invalidValues } from '../http-error.js';
import { pastLimit, type Limits } from '../limits.js';
import { Malformed } from '../values/fields.js';
import { Invalid, type ValueReader } from '../values/value-reader.js';
import { splitText } from '../web-stream.js';
import { concatenate } from './bytes.js';
import { decodeText } from './charsets.js';
import { parseJson } from './json-reader.js';

const LINE_FEED = 0x0a;
const RECORD_SEPARATOR = 0x1e;

/** The items of a JSON Lines or JSON text sequence body, each checked as it arrives. A bad one throws a 400. */
export async function* readLines(
  chunks: AsyncIterable<Uint8Array>,
  essence: string,
  values: ValueReader,
  limits: Limits,
  { least, most }: { least: number; most: number },
): AsyncGenerator<unknown> {
  let index = 0;
  const miscounted = (bound: string, limit: number): Error =>
    invalidValues(
      [{ in: 'body', pointer: '', message: `must have at ${bound} ${count(limit, 'item')}` }],
      limits.errors,
    );
  for await (const bytes of records(
    chunks,
    essence.endsWith('json-seq') ? RECORD_SEPARATOR : LINE_FEED,
    limits,
  )) {
    let item: unknown;
    try {
      const text = decodeText(bytes, '');
      if (text.trim() === '') continue;
      item = values.fromJson(parseJson(text, limits));
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      item = Invalid.because(error.message);
    }
    if (item instanceof Invalid) {
      const errors = item.findings.map(({ pointer, message }) => ({
        in: 'body' as const,
        pointer: `/${index}${pointer}`,
        message,
      }));
      throw invalidValues(errors, limits.errors);
    }
    if (++index > most) throw miscounted('most', most);
    yield item;
  }
  if (index < least) throw miscounted('least', least);
}

async function* records(
  chunks: AsyncIterable<Uint8Array>,
  separator: number,
  limits: Limits,
): AsyncGenerator<Uint8Array> {
  let pieces: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length;) {
      const found = chunk.indexOf(separator, start);
      const end = found < 0 ? chunk.length : found;
      if ((size += end - start) > limits.bodyBytes)
        throw pastLimit(413, 'An item has too many bytes', limits, 'bodyBytes');
      if (end > start) pieces.push(chunk.subarray(start, end));
      start = end + 1;
      if (found < 0 || size === 0) continue;
      yield concatenate(pieces, size);
      [pieces, size] = [[], 0];
    }
  }
  if (size > 0) yield concatenate(pieces, size);
}

/** The JSON texts of a JSON Lines body or, by its media type, of a JSON text sequence. */
export async function* jsonTextsOf(
  body: ReadableStream<Uint8Array>,
  essence: string,
): AsyncGenerator<string> {
  for await (const text of splitText(body, essence.endsWith('json-seq') ? '\x1e' : '\n'))
    if (text.trim() !== '') yield text;
}
