import type { Operation } from '../../spec/index.js';
import { headerOf, type RawRequest } from '../../wire/index.js';
import type { ResponseBuilder } from './response-builder.js';

/** The whole URL of a request. */
export function urlOf(request: RawRequest): URL {
  const origin = `http://${headerOf(request, 'host')}`;
  const isUsable = headerOf(request, 'host') !== undefined && URL.canParse(origin);
  return new URL(`${isUsable ? new URL(origin).origin : 'http://localhost'}${request.url}`);
}

/** Points `Location` at the new resource, under the base path by which the request came. */
export function locate(
  { operation, request, builder }: { operation: Operation; request: RawRequest; builder: ResponseBuilder },
  item: Operation,
  values: Record<string, unknown>,
): void {
  const segmentsOf = (path: string): string[] => path.replace(/\/?(?:[?#].*)?$/s, '').split('/');
  const asked = segmentsOf(request.url);
  const base = asked.slice(0, asked.length - segmentsOf(operation.path).length + 1).join('/');
  // Percent-encoding fails on half a surrogate pair, which JSON can hold.
  const encode = (value: unknown): string => encodeURIComponent(String(value).replace(/\p{Cs}/gu, '\ufffd'));
  const path = item.path.replace(/\{([^{}]+)\}|[^{!-~]/gu, (text, name?: string) =>
    encode(name === undefined ? text : values[name]),
  );
  if (!builder.setHeader('location', base + path))
    builder.setHeader('location', urlOf(request).origin + base + path);
}
