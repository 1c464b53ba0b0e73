import { existsSync, lstatSync, readdirSync, realpathSync, rmdirSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { foldersUpFrom, isWithin, pathFrom, readIfPresent } from '../project-path.js';
import { UsageError } from '../usage-error.js';
import { requireNoGuards } from './hand-edits.js';
import type { FileChange } from './transaction.js';

/** A generated file, with its path from the output folder. */
export interface OutputFile {
  path: string;
  text: string;
  isEarlierForm?: (text: string) => boolean;
}

/** The changes that make the output folder hold `files`. `owned` is what the manifest lists. */
export function planOutput(
  output: string,
  files: readonly OutputFile[],
  owned: readonly string[],
  cwd: string,
): FileChange[] {
  const wanted = new Set(files.map(({ path }) => resolve(output, path)));
  const ours = new Set(owned.map((path) => resolve(output, path)));
  const changes: FileChange[] = [];
  // Deletions go first: where file names ignore case, a stale name may be the same file as a new one.
  for (const path of ours) {
    const before = wanted.has(path) || !staysInside(output, path) ? undefined : readIfPresent(path);
    if (before) changes.push({ path, before });
  }
  const foreign: string[] = [];
  for (const file of files) {
    const path = resolve(output, file.path);
    const before = readIfPresent(path);
    if (before && (hasText(before, file.text) || file.isEarlierForm?.(plain(before.toString())))) continue;
    const isOurs = !before || ours.has(path) || hasHeaderOf(before, file.text);
    if (isOurs && staysInside(output, path)) changes.push({ path, before, after: Buffer.from(file.text) });
    else foreign.push(path);
  }
  requireNoGuards(changes, cwd);
  if (foreign.length === 0) return changes;
  throw new UsageError(
    'Sync overwrites only files that it wrote, and follows no link out of the output folder. In the way:\n' +
      foreign.map((path) => `  ${pathFrom(cwd, path)}\n`).join('') +
      'Move them, or set "output" in scaffold.config.json to another folder.',
    foreign,
  );
}

/** Whether a file holds a text, line endings and byte-order mark aside: git and editors change those. */
export function hasText(bytes: Buffer, text: string): boolean {
  return plain(bytes.toString()) === plain(text);
}

function plain(text: string): string {
  return text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
}

/** Removes the folders under `output` that deletions have emptied. */
export function pruneFolders(output: string, changes: readonly FileChange[]): void {
  for (const { path, after } of changes) {
    for (const folder of after ? [] : foldersUpFrom(dirname(path))) {
      if (!isWithin(output, folder) || !existsSync(folder) || readdirSync(folder).length > 0) break;
      rmdirSync(folder);
    }
  }
}

/** Our header shows that a file is ours even when the manifest is lost. */
function hasHeaderOf(bytes: Buffer, text: string): boolean {
  const header = /^\/[/*].*scaffold.*/.exec(text)?.[0];
  return header !== undefined && bytes.subarray(0, 1024).includes(header);
}

function staysInside(output: string, path: string): boolean {
  if (path.includes('\0') || !isWithin(output, path) || relative(output, path) === '') return false;
  return foldersUpFrom(path)
    .filter((step) => step !== output && isWithin(output, step))
    .reverse()
    .every(
      (step) => !isLink(step) || (existsSync(step) && isWithin(realpathSync(output), realpathSync(step))),
    );
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}
