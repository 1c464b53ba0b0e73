/** The rest of a path after a prefix of whole segments, or the path itself if it has no such start. */
export function withoutPrefix(path: string, prefix: string): string {
  return startsWith(path, prefix) ? path.slice(prefix.length) || '/' : path;
}

/** Puts back a prefix that was cut off, where the API's base path begins with it and the rest lacks the base path. */
export function underBasePath(path: string, prefix: string, basePath: string): string {
  return startsWith(basePath, prefix) && !startsWith(path, basePath) ? prefix + path : path;
}

function startsWith(path: string, prefix: string): boolean {
  return `${path}/`.startsWith(`${prefix}/`);
}
