import { essenceOf, isJson, isObject } from '../../spec/index.js';
import { encodeHeaders, toJson } from '../../wire/index.js';
import { replyTo, type Head, type Reply } from '../tester/reply.js';

/** A response from a hand-written test, and what it knows of its request. */
export interface Observed {
  reply: Reply;
  url?: string;
  method?: string;
}

/** The methods of the requests that responses answer. */
export const fetchedWith = new WeakMap<Response, string>();

const TIMEOUT = 10_000;

/** Reads a fetch `Response` (which stays readable), a response of supertest, or a result of the typed client. */
export async function observe(received: unknown): Promise<Observed> {
  const read = (head: Head): Promise<Reply> => replyTo(async () => head, TIMEOUT);
  if (received instanceof Response) {
    if (received.bodyUsed)
      throw new Error('The body has been read. Call toSatisfyContract before you read it.');
    const { status, headers, body } = received.clone();
    const reply = await read({ status, headers: Object.fromEntries(headers), body: body ?? [] });
    return { reply, url: received.url, method: fetchedWith.get(received) };
  }
  if (!isObject(received) || typeof received.status !== 'number')
    throw new TypeError('toSatisfyContract needs a response. If you have a promise of one, await it.');
  const { status, contentType, req } = received;
  const headers = encodeHeaders({ 'content-type': contentType, ...(received.headers as object) });
  const reply = await read({
    status,
    headers,
    body: await chunksOf(received, String(headers['content-type'])),
  });
  return { reply, ...(isObject(req) && { url: String(req.path), method: String(req.method) }) };
}

async function chunksOf(
  { text, body, req }: Record<string, unknown>,
  contentType: string,
): Promise<Head['body']> {
  if (typeof text === 'string') return [Buffer.from(text)];
  if (body instanceof Uint8Array) return [body];
  if (body instanceof Blob) return body.stream();
  // supertest gives `{}` for a body that it did not read.
  if (body === undefined || req !== undefined) return [];
  if (isJson(essenceOf(contentType))) return [Buffer.from(toJson(body))];
  if (typeof body !== 'object') return [Buffer.from(String(body))];
  throw new TypeError(
    'A decoded stream or form cannot be checked. Give toSatisfyContract the fetch Response.',
  );
}
