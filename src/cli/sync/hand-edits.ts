import { createHash } from 'node:crypto';
import { pathFrom, readIfPresent } from '../project-path.js';
import { UsageError } from '../usage-error.js';
import type { FileChange } from './transaction.js';

const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"/g;
const CONFLICT = /^<{7} /m;

// A base class has only `@Controller` with a table of paths, and abstract methods.
const NEVER_GENERATED = new RegExp(
  [
    /@(?!Controller\b)/, // another decorator
    /\)\s*(?::[^;{\n]*)?\{/, // a body
    /=/, // a value, or an arrow
    /""\s*,\s*(?![\s")}]|path\s*:)/, // a contract after a path
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** Generated code has no `@Use` outside comments and strings. One that was added by hand would go, and leave its route open. */
export function requireNoGuards(changes: readonly FileChange[], cwd: string): void {
  const guarded = changes
    .filter(({ before }) => before && /^[^\n*/'"`]*@Use\(/m.test(before.toString()))
    .map(({ path }) => path);
  if (guarded.length === 0) return;
  throw new UsageError(
    'Sync would take out a @Use that was added to generated code, in:\n' +
      guarded.map((path) => `  ${pathFrom(cwd, path)}\n`).join('') +
      'Move it to your own controller, then sync again.',
    guarded,
  );
}

/** Copies of the base classes that hold the user's code and are about to be replaced or deleted, with a note on each. */
export function keepEditedBases(
  changes: readonly FileChange[],
  cwd: string,
): { copies: FileChange[]; notes: string[] } {
  const copies: FileChange[] = [];
  const notes: string[] = [];
  for (const { path, before } of changes) {
    const line = before && path.endsWith('.base.ts') ? lineOfOwnCode(before.toString()) : undefined;
    if (!before || line === undefined) continue;
    const copy = freeNameFor(path, before);
    if (!readIfPresent(copy)) copies.push({ path: copy, after: before });
    notes.push(
      `${pathFrom(cwd, path)}:${line} has code of yours, which a sync takes out and keeps in ${pathFrom(cwd, copy)}. ` +
        'Move it to your own controller, and delete that file.',
    );
  }
  return { copies, notes };
}

function lineOfOwnCode(text: string): number | undefined {
  if (CONFLICT.test(text)) return undefined;
  const code = text.replace(COMMENT_OR_STRING, (one) => (one[0] === '/' ? one.replace(/.+/g, '') : '""'));
  const at = code.search(NEVER_GENERATED);
  return at < 0 ? undefined : code.slice(0, at).split('\n').length;
}

/** An earlier copy of other code is never overwritten. */
function freeNameFor(path: string, bytes: Buffer): string {
  const usual = `${path}.orig`;
  if (readIfPresent(usual)?.equals(bytes) ?? true) return usual;
  return `${path}.${createHash('sha256').update(bytes).digest('hex').slice(0, 8)}.orig`;
}
