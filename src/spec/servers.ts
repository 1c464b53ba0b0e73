import type { OpenApiDocument, ServerObject } from './document.js';
import { getOwn } from './json.js';
import type { Operation } from './operation.js';

/** The path of the first server URL. */
export function basePathOf(document: OpenApiDocument): string {
  const server = document.servers?.[0];
  return server ? pathOfServer(server) : '';
}

/** The path of a server's URL, with its variables at their defaults and no closing slash. */
export function pathOfServer({ url: template, variables }: ServerObject): string {
  // Postman doubles the braces. A variable with no value that opens the URL stands for a host.
  const url = template.replace(
    /\{\{?([^{}]*)\}\}?/g,
    (_, name: string, at: number) => getOwn(variables, name)?.default ?? (at === 0 ? 'localhost' : ''),
  );
  // A URL with no scheme, such as `api.example.com/v1`, still starts with a host.
  const host = /^(?:[^/]*:)?\/\/[^/]*|^[^/.][^/]*[.:][^/]*|^localhost(?=\/|$)/;
  const segments = url
    .replace(/[?#].*/, '')
    .replace(host, '')
    .split('/');
  return segments.flatMap((segment) => (/^\.{0,2}$/.test(segment) ? [] : [`/${segment}`])).join('');
}

/**
 * The base path of an operation whose own `servers`, or its path's, do not have the document's. If the API has been
 * moved to `basePath`, one under the document's base path moves with it.
 */
export function ownBasePath(
  document: OpenApiDocument,
  { object, pathItem }: Operation,
  basePath = basePathOf(document),
): string | undefined {
  const servers = object.servers?.length ? object.servers : pathItem.servers;
  if (!servers?.length) return undefined;
  const [common, paths] = [basePathOf(document), servers.map(pathOfServer)];
  const own = paths[0] as string;
  if (paths.includes(common) || own === basePath) return undefined;
  return own.startsWith(`${common}/`) ? basePath + own.slice(common.length) : own;
}
