/** The names between braces in a path, in order. */
export function templateNames(path: string): string[] {
  return [...path.matchAll(/\{([^{}]+)\}/g)].map((match) => match[1] as string);
}

/** A path with its names left out: two paths with the same one match the same requests. */
export function templatePattern(path: string): string {
  return path.replace(/\{[^{}]+\}/g, '{}');
}

/** A path without the `#label` or `?label` by which some documents give one route several operations. */
export function withoutLabel(path: string): string {
  return path.replace(/[#?].*/s, '');
}

/** Express's `/pets/:id` as OpenAPI's `/pets/{id}`. A colon inside a segment, as in `/jobs/{id}:cancel`, is text. */
export function openApiPath(path: string): string {
  return (path.startsWith('/') ? path : `/${path}`).replace(/(?<=[/.-]):(\w+)/g, '{$1}');
}

/** What a client knows an operation by. */
export function routeOf({ method, path }: { method: string; path: string }): string {
  return `${method.toUpperCase()} ${templatePattern(path)}`;
}

/** A prefix as `/a/b`, or empty. */
export function asPrefix(text: string): string {
  return `/${text}`.replace(/\/+/g, '/').replace(/\/$/, '');
}
