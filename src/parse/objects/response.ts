import type { Build, Output, Reader } from '../build.js';
import type { SourceNode } from '../source-node.js';
import { content, header } from './content.js';
import { link } from './documentation.js';
import {
  data,
  isObjectLike,
  map,
  object,
  optional,
  referable,
  requireText,
  text,
  type Fields,
} from './fields.js';

/** The reader of a Response Object that has these fields for its body. */
export function responseWith(body: Fields): Reader<Output> {
  const fields = object('a response', { description: text, headers: map(header), ...body });
  return (node, build) => {
    if (typeof node.value === 'string') return build.findings.repaired(node, { description: node.value });
    const output = fields(node, build);
    if (output && build.version !== '3.2') requireText(output, 'description', '', node, build);
    return output;
  };
}

/** Reads a Response Object of OpenAPI 3. */
export const response = referable(
  'responses',
  responseWith({ summary: text, content, links: optional(map(link)) }),
);

/** The reader of an operation's responses, with the keys `200`, `4XX` and `default`. */
export function responsesOf(read: Reader<Output>): Reader<Output> {
  return (node, build) => {
    if (!isObjectLike(node)) return build.findings.malformed(node, 'an object');
    const output: Output = {};
    for (const entry of build.fieldsOf(node)) {
      const isExtension = entry.key.startsWith('x-');
      const key = isExtension ? entry.key : statusOf(entry, node, build);
      const value = key === undefined ? undefined : (isExtension ? data : read)(entry, build);
      if (key !== undefined && value !== undefined) output[key] = value;
    }
    build.origins.set(output, node);
    return output;
  };
}

function statusOf(entry: SourceNode, responses: SourceNode, { findings }: Build): string | undefined {
  const { key } = entry;
  const status = /^\s*default\s*$/i.test(key)
    ? 'default'
    : /^\s*([1-5](?:\d\d|XX))\b/.exec(key.toUpperCase())?.[1];
  if (status === key) return key;
  const isUsable = status !== undefined && responses.get(status) === undefined;
  const message = `"${key}" is not a status, and is ${isUsable ? `read as "${status}"` : 'ignored'}`;
  findings.add(
    isUsable ? 'repaired-value' : 'dropped-value',
    entry,
    message,
    'Write it like 200, 4XX or default.',
  );
  return isUsable ? status : undefined;
}
