import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Interrupted } from '../failure.js';
import { foldersUpFrom, readIfPresent } from '../project-path.js';
import { UsageError } from '../usage-error.js';

/** One file to create (no `before`), replace, or delete (no `after`). */
export interface FileChange {
  path: string;
  before?: Buffer;
  after?: Buffer;
}

type Step = () => void;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Makes all of the changes or, after a failure or a signal, none of them. */
export async function applyChanges(changes: readonly FileChange[]): Promise<void> {
  const undo: Step[] = [];
  const temporary: string[] = [];
  const made: string[] = [];
  let signal: NodeJS.Signals | undefined;
  const onSignal = (name: NodeJS.Signals): void => void (signal = name);
  const heedSignals = async (): Promise<void> => {
    // A signal is delivered in the event loop's poll phase, which only the second wait is sure to follow.
    await setImmediate();
    await setImmediate();
    if (signal) throw new Interrupted(signal);
  };

  for (const name of SIGNALS) process.on(name, onSignal);
  try {
    const commits = changes.map((change) => naming(change, () => stage(change, { undo, temporary, made })));
    await heedSignals();
    changes.forEach(assertUnchanged);
    changes.forEach((change, index) => naming(change, commits[index] as Step));
    await heedSignals();
    made.length = 0;
  } catch (error) {
    // If a file cannot be put back, its backup has to outlive this run.
    const spent = temporary.splice(0);
    for (const step of undo.reverse()) step();
    temporary.push(...spent);
    throw error;
  } finally {
    for (const path of temporary) fs.rmSync(path, { force: true });
    for (const folder of made.reverse()) removeIfEmpty(folder);
    for (const name of SIGNALS) process.off(name, onSignal);
  }
}

/** Does all that can fail for want of room or rights, and gives back the one step that remains. */
function stage(change: FileChange, log: { undo: Step[]; temporary: string[]; made: string[] }): Step {
  const { before, after } = change;
  // A rename would put a file in place of a symbolic link.
  const path = before && after ? fs.realpathSync(change.path) : change.path;
  const beside = (): string => {
    const name = join(dirname(path), `.scaffold-${randomBytes(6).toString('hex')}.tmp`);
    log.temporary.push(name);
    return name;
  };
  for (const folder of foldersUpFrom(dirname(path)).reverse()) {
    if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) continue;
    fs.mkdirSync(folder);
    log.made.push(folder);
  }
  const [fresh, backup] = [beside(), beside()];
  if (after) fs.writeFileSync(fresh, after, { flag: 'wx' });
  if (before && after) {
    fs.accessSync(path, fs.constants.W_OK);
    const { mode, atime, mtime } = fs.statSync(path);
    fs.chmodSync(fresh, mode);
    fs.copyFileSync(path, backup);
    fs.utimesSync(backup, atime, mtime);
  }
  return () => {
    if (after) fs.renameSync(fresh, path);
    else fs.renameSync(path, backup);
    log.undo.push(() => (before ? fs.renameSync(backup, path) : fs.rmSync(path, { force: true })));
  };
}

function assertUnchanged({ path, before }: FileChange): void {
  const now = readIfPresent(path);
  if (now && before ? now.equals(before) : now === before) return;
  throw new UsageError(`${path} changed while sync was running, so nothing was written. Sync again.`, [path]);
}

function naming<T>({ path }: FileChange, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const cause = (error as Error).message.replace(/, \w+ '.*/s, '');
    throw new UsageError(`Cannot write ${path} (${cause}). Nothing was changed.`, [path]);
  }
}

function removeIfEmpty(folder: string): void {
  if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
}
