// The ways in which documents mark a last parameter that takes the rest of the path.
const REST = /(?<=\/)\{(?:([^{}]+)\}\*|([^{}+*]+)[+*]\}|(?:\+|\*\*?)([^{}]+)\})$/;

/** A path in which a parameter for the rest of it, `{proxy+}` or `{*path}`, is spelled `{name}*`. */
export function withRestMarked(path: string): string {
  return path.replace(REST, '{$1$2$3}*');
}

/** Whether the last parameter of a path takes all the rest, slashes included. */
export function takesRest(path: string): boolean {
  return REST.test(path);
}

/** The names between braces in a path, in order. */
export function templateNames(path: string): string[] {
  return [...withRestMarked(path).matchAll(/\{([^{}]+)\}/g)].map((match) => match[1] as string);
}

/** Where a path parameter stands among those, or -1. One for the rest of the path may be named with its mark. */
export function templatePosition(path: string, name: string): number {
  const names = templateNames(path);
  return path.endsWith(`{${name}}`) ? names.length - 1 : names.indexOf(name);
}

/** A path with its names left out: two paths with the same one match the same requests. */
export function templatePattern(path: string): string {
  return withRestMarked(path).replace(/\{[^{}]+\}/g, '{}');
}

/** A path without the `#label` or `?label` by which some documents give one route several operations. */
export function withoutLabel(path: string): string {
  return path.replace(/[#?].*/s, '');
}

/** Express's `/pets/:id` as OpenAPI's `/pets/{id}`. A colon inside a segment, as in `/jobs/{id}:cancel`, is text. */
export function openApiPath(path: string): string {
  return (path.startsWith('/') ? path : `/${path}`).replace(/(?<=[/.-]):(\w+)/g, '{$1}');
}

/** A controller's prefix and the path of one of its routes, as one path. */
export function joinedPath(prefix: string, path: string): string {
  return asPrefix(`${prefix}/${path}`) || '/';
}

/** What a client knows an operation by. */
export function routeOf({ method, path }: { method: string; path: string }): string {
  return `${method.toUpperCase()} ${templatePattern(path)}`;
}

/** A prefix as `/a/b`, or empty. */
export function asPrefix(text: string): string {
  return `/${text}`.replace(/\/+/g, '/').replace(/\/$/, '');
}
