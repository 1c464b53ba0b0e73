import { readdirSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';

const SKIPPED = /^(?:node_modules|dist|build|out|coverage|vendor|tests?|__tests__|\..*)$/;
const CODE = /^(?:\.env|tsconfig.*\.json|package\.json|[^.].*(?<!\.test|\.spec)\.[cm]?[jt]sx?)$/;

/** A text that changes whenever one of some files is saved, made or removed. Polling sees editors that save by renaming. */
export function stampOf(paths: readonly string[]): string {
  return paths
    .map((path) => {
      try {
        const { ino, size, mtimeMs } = statSync(path);
        return `${path} ${ino} ${size} ${mtimeMs}`;
      } catch {
        return path;
      }
    })
    .join('\n');
}

/** The files under a folder after whose change the server must start again. Data files are not among them. */
export function codeUnder(folder: string, isTop = true): string[] {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
  return entries.flatMap((entry) => {
    const { name } = entry;
    if (!entry.isDirectory()) return CODE.test(name) ? join(folder, name) : [];
    return (isTop ? SKIPPED.test(name) : /^(?:node_modules$|\.)/.test(name))
      ? []
      : codeUnder(join(folder, name), false);
  });
}
