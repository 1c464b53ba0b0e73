import { templatePattern } from '../spec/index.js';

/** Makes the function that finds a path's neighbours: the routes that share the most leading segments with it, and at least one. */
export function neighbourhoods<Route extends { path: string }>(
  routes: readonly Route[],
): (path: string) => Route[] {
  const byPrefix = new Map<string, Route[]>();
  for (const route of routes) {
    for (const prefix of prefixesOf(route.path))
      if (!byPrefix.get(prefix)?.push(route)) byPrefix.set(prefix, [route]);
  }
  return (path) => byPrefix.get(prefixesOf(path).findLast((prefix) => byPrefix.has(prefix)) ?? '') ?? [];
}

function prefixesOf(path: string): string[] {
  const segments = templatePattern(path).split('/').filter(Boolean);
  return segments.map((_, at) => segments.slice(0, at + 1).join('/'));
}
