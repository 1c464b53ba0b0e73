import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { isUrl, pathFrom } from '../project-path.js';
import { UsageError } from '../usage-error.js';

/** A document as a commit has it. */
export interface Revision {
  /** The repository's folder, and where the document would be in it. */
  root: string;
  path: string;
  read(path: string): Promise<Uint8Array>;
}

/** What `origin/main:openapi.yaml` names, or `undefined` for a path or a URL. */
export async function revisionOf(argument: string, cwd: string): Promise<Revision | undefined> {
  const [, name, file] = /^((?:[^:{]|\{[^}]*\})+):(.+)$/s.exec(argument) ?? [];
  if (
    name === undefined ||
    file === undefined ||
    isUrl(argument) ||
    /^(?:[a-z]:[\\/]|file:\/\/)/i.test(argument) ||
    existsSync(resolve(cwd, argument))
  )
    return undefined;
  const git = async (...args: string[]): Promise<Buffer> =>
    (await promisify(execFile)('git', args, { cwd, encoding: 'buffer', maxBuffer: 2 ** 30 })).stdout;
  const line = (problem: string, ...args: string[]): Promise<string> =>
    git('rev-parse', ...args).then(
      (bytes) => bytes.toString().trimEnd(),
      (error: NodeJS.ErrnoException) => {
        throw new UsageError(
          `${argument} is no file, and ${error.code === 'ENOENT' ? 'git is not installed' : problem}.`,
        );
      },
    );
  const root = resolve(cwd, await line('this folder is in no git repository', '--show-cdup'));
  const tree = await line(
    `git has no revision ${name}. In CI, fetch it first: a shallow clone has only its own branch`,
    ...['--verify', '--end-of-options', `${name}^{tree}`],
  );
  const read = (path: string): Promise<Buffer> =>
    git('cat-file', 'blob', `${tree}:${pathFrom(root, path)}`).catch(() => {
      throw new Error(`${name} has no such file`);
    });
  // git counts from the top of the repository. What is not there is looked for in the working folder.
  const fromTop = resolve(root, file);
  const isAtTop =
    !file.startsWith('.') &&
    (await read(fromTop).then(
      () => true,
      () => false,
    ));
  return { root, path: isAtTop ? fromTop : resolve(cwd, file), read };
}
