import { isUtf8 } from 'node:buffer';
import type { Logger } from '../runtime/index.js';
import type { HostResponse } from '../wire/index.js';
import type { LambdaEvent } from './lambda-event.js';
import { contentOf } from './web-message.js';

/** An answer, in the form that the event's source expects. */
export interface LambdaResult {
  statusCode: number;
  headers?: Record<string, string>;
  multiValueHeaders?: Record<string, string[]>;
  cookies?: string[];
  body: string;
  isBase64Encoded: boolean;
}

const MIB = 1024 * 1024;
const TEXT = /^text\/|^[^;]*[/+-](?:json|jsonl|ndjson|xml|yaml|javascript|urlencoded)\s*(?:;|$)/i;

/** The result for a response. One that Lambda would refuse, or whose stream fails, becomes a logged 500. */
export async function resultOf(
  response: HostResponse,
  event: LambdaEvent,
  method: string,
  log: Logger,
): Promise<LambdaResult> {
  const limit = event.requestContext?.elb ? MIB : 6 * MIB;
  try {
    const result = shaped(response, await buffered(contentOf(response, method), limit), event);
    // The limit is on the result as JSON, in which one character can take six bytes.
    if (result.body.length * 6 > limit / 2 && Buffer.byteLength(JSON.stringify(result)) > limit)
      throw tooLarge(limit);
    return result;
  } catch (error) {
    log.error(
      { err: error, requestId: response.headers['x-request-id'] },
      'The response could not be sent, so a 500 was',
    );
    const kept = Object.entries(response.headers).filter(([name]) =>
      /^access-control-|^vary$|(?:request|correlation)-id$/.test(name),
    );
    const failure = {
      status: 500,
      headers: { ...Object.fromEntries(kept), 'content-type': 'application/problem+json' },
    };
    return shaped(failure, Buffer.from('{"title":"Internal Server Error","status":500}'), event);
  }
}

async function buffered(content: ReturnType<typeof contentOf>, limit: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of content instanceof Uint8Array ? [content] : (content ?? [])) {
    if ((size += chunk.length) > limit) throw tooLarge(limit);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}

function tooLarge(limit: number): Error {
  return new RangeError(`The response is larger than the ${limit} bytes that Lambda can return here.`);
}

function shaped(
  { status, headers }: Omit<HostResponse, 'body'>,
  bytes: Buffer,
  event: LambdaEvent,
): LambdaResult {
  // Text goes as text, which a REST API passes on even where it has no binary media types.
  const isText =
    bytes.length === 0 ||
    (TEXT.test(String(headers['content-type'])) && !headers['content-encoding'] && isUtf8(bytes));
  return {
    statusCode: status,
    ...headerFields(headers, event),
    body: bytes.toString(isText ? 'utf8' : 'base64'),
    isBase64Encoded: !isText,
  };
}

function headerFields(
  all: HostResponse['headers'],
  event: LambdaEvent,
): Pick<LambdaResult, 'headers' | 'multiValueHeaders' | 'cookies'> {
  const { 'set-cookie': lines = [], ...rest } = all;
  const [cookies, headers] = [[lines].flat(), rest as Record<string, string>];
  if (!event.requestContext?.elb) {
    if (cookies.length === 0) return { headers };
    return event.version === '2.0'
      ? { headers, cookies }
      : { headers, multiValueHeaders: { 'set-cookie': cookies } };
  }
  // A load balancer reads only the kind of map that it sent.
  if (event.multiValueHeaders) {
    const lists = Object.entries(all).map(([name, value]) => [name, [value].flat()]);
    return { multiValueHeaders: Object.fromEntries(lists) };
  }
  return { headers: { ...headers, ...Object.fromEntries(cookies.map((line, n) => [spelling(n), line])) } };
}

/** A map has room for one value under a name, so each cookie gets the name in another mix of cases. */
function spelling(index: number): string {
  if (index >= 2 ** 9) throw new RangeError('So many cookies need multi-value headers on the target group.');
  let bit = 0;
  return 'set-cookie'.replace(/[a-z]/g, (letter) => ((index >> bit++) & 1 ? letter.toUpperCase() : letter));
}
