import { asUtf8, decodeText } from '../media-types/charsets.js';
import { parseJson, type Parsed } from '../media-types/json-reader.js';
import { toJson } from '../media-types/json-writer.js';
import type { HostResponse } from '../message.js';
import { exactInteger, replaceAt } from '../values/value-reader.js';
import { ContractViolation, type WriteOptions } from '../values/write-options.js';
import { writeBytes, type Caller } from './bytes-writer.js';
import { dropStaleEncoding } from './content-encoding.js';

/**
 * Sends JSON that is already encoded. Bytes are checked and stripped by `write`, as their value would be, and go out
 * unchanged unless something was stripped. A stream cannot be held back for that, so the log is told.
 */
export async function writeRawJson(
  options: WriteOptions,
  write: (value: unknown) => string,
  body: unknown,
  headers: HostResponse['headers'],
  caller?: Caller,
): Promise<HostResponse['body']> {
  const isSmall = body instanceof Blob && body.size <= options.limits.bodyBytes;
  const bytes = isSmall ? new Uint8Array(await body.arrayBuffer()) : body;
  if (bytes instanceof Uint8Array) dropStaleEncoding(headers, bytes);
  if (!(bytes instanceof Uint8Array) || (headers['content-encoding'] ?? 'identity') !== 'identity') {
    options.warn(
      'A JSON response that is streamed or compressed is sent as it is, neither checked nor stripped.',
    );
    return writeBytes(options, body, headers, caller);
  }
  const type = String(headers['content-type']);
  let parsed: Parsed;
  try {
    parsed = parseJson(decodeText(bytes, type), { ...options.limits, depth: 256 });
  } catch {
    options.report(new ContractViolation('The bytes of the body are not JSON'));
    return writeBytes(options, body, headers);
  }
  const value = parsed.wide.reduce(
    (root, number) =>
      exactInteger(number) === undefined ? root : replaceAt(root, number.keys, exactInteger(number)),
    parsed.value,
  );
  const text = write(value);
  if (!options.strips || text === toJson(value)) return writeBytes(options, body, headers);
  if (type.includes(';')) headers['content-type'] = asUtf8(type);
  return text;
}
