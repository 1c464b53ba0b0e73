/** Whether a path starts with a prefix of whole segments. */
export function isUnder(path: string, prefix: string): boolean {
  return `${path}/`.startsWith(`${prefix}/`);
}

/** The rest of a path after a prefix, or the path itself if it has no such start. */
export function withoutPrefix(path: string, prefix: string): string {
  return isUnder(path, prefix) ? path.slice(prefix.length) || '/' : path;
}

/** A path without a prefix, unless the API's base path begins with that. Either way an operation has one URL. */
export function belowPrefix(path: string, prefix: string, basePath: string): string {
  return isUnder(basePath, prefix) ? path : withoutPrefix(path, prefix);
}
