import {
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Interrupted, reportFailure } from '../failure.js';
import { UsageError } from '../usage-error.js';
import { filesUnder } from '../vendor/tarball.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A hidden folder in which the project is made, so that the real one gets all of it or nothing. */
export class Staging {
  /** What stands for the project's folder. */
  readonly project: string;
  readonly #temporary: string;

  /** `depth` is the path from the highest folder that staged files reach down to the project. */
  constructor(
    private readonly dir: string,
    depth: string,
  ) {
    // Beside the destination, the move is a rename and the project's prettier config applies.
    let parent = dir;
    while (!existsSync(parent)) parent = dirname(parent);
    // First, so that no Ctrl-C finds the folder without its listener.
    for (const signal of SIGNALS) process.on(signal, this.#interrupt);
    try {
      this.#temporary = mkdtempSync(join(parent, '.scaffold-init-'));
    } catch (error) {
      for (const signal of SIGNALS) process.off(signal, this.#interrupt);
      throw new UsageError(`Cannot write to ${parent} (${(error as NodeJS.ErrnoException).code}).`);
    }
    this.project = join(this.#temporary, 'root', depth);
  }

  write(path: string, content: string | Uint8Array): void {
    const file = join(this.project, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  }

  /** Moves in every file that the project lacks, then runs `finish`. If any of it fails, all is undone. */
  async moveIn(finish: () => void): Promise<{ added: string[]; skipped: string[] }> {
    // Lets through a Ctrl-C that came during synchronous work. None can land in the steps that follow.
    await setTimeout(5);
    const paths = filesUnder(this.project);
    const skipped = paths.filter((path) => isTaken(join(this.dir, path)));
    const added = paths.filter((path) => !skipped.includes(path));
    const made: string[] = [];
    const makeParent = (path: string): void => {
      const first = mkdirSync(dirname(path), { recursive: true });
      if (first !== undefined) made.push(first);
    };
    try {
      if (!isTaken(this.dir)) {
        makeParent(this.dir);
        renameSync(this.project, this.dir);
        return { added, skipped };
      }
      for (const path of added) {
        const file = join(this.dir, path);
        makeParent(file);
        copyFileSync(join(this.project, path), file, constants.COPYFILE_EXCL);
        made.push(file);
      }
      finish();
      return { added, skipped };
    } catch (error) {
      for (const path of made.reverse()) rmSync(path, { recursive: true, force: true });
      throw new UsageError(`Cannot write the project, so nothing was changed: ${(error as Error).message}`);
    }
  }

  discard(): void {
    rmSync(this.#temporary, { recursive: true, force: true, maxRetries: 3 });
    for (const signal of SIGNALS) process.off(signal, this.#interrupt);
  }

  readonly #interrupt = (signal: NodeJS.Signals): void => {
    this.discard();
    process.exit(reportFailure(new Interrupted(signal)));
  };
}

/** Whether anything is at a path, a dangling link too. */
export function isTaken(path: string): boolean {
  try {
    return lstatSync(path) !== undefined;
  } catch {
    return false;
  }
}
