import type { HandlerRequest } from '../../runtime/index.js';
import { isObject } from '../../spec/index.js';

/** What a request said, as JSON values. An integer too large for a number stays a `bigint`. */
export interface Sent {
  path: Record<string, unknown>;
  query: Record<string, unknown>;
  body: unknown;
  contentType: string | undefined;
}

/** Takes the values of a request. A streamed body is read to its end, because that is when it is validated. */
export async function sentValues({ path, query, body, contentType }: HandlerRequest): Promise<Sent> {
  const streamed = typeof body === 'object' && body !== null && Symbol.asyncIterator in body;
  if (streamed) {
    const items = (body as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    while (!(await items.next()).done);
  }
  return {
    path: asJson(path) as Sent['path'],
    query: asJson(query) as Sent['query'],
    body: streamed ? undefined : asJson(body),
    contentType,
  };
}

/** Files are left out. */
function asJson(value: unknown): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Blob) return undefined;
  if (Array.isArray(value)) {
    const items = value.map(asJson);
    return items.includes(undefined) ? undefined : items;
  }
  if (!isObject(value)) return value;
  const entries = Object.entries(value).map(([name, item]) => [name, asJson(item)]);
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}
