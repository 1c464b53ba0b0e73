import { execFile, type ChildProcess } from 'node:child_process';
import { ownScript } from '../project-tools.js';
import { yieldToTheServer } from './priority.js';

/** Runs `scaffold check` beside the server, and prints what it finds as that comes and goes. */
export class SourceChecks {
  #child: ChildProcess | undefined;
  #printed = '';

  constructor(private readonly root: string) {}

  start(): void {
    const command = [ownScript('cli', import.meta.url), 'check'];
    const child = execFile(process.execPath, command, { cwd: this.root }, (failure, findings, notes) => {
      const text = notes + (failure ? findings : '');
      if (child.killed || text === this.#printed) return;
      this.#printed = text;
      console.error(text.trimEnd() || '`scaffold check` finds nothing now.');
    });
    yieldToTheServer((this.#child = child));
  }

  stop(): void {
    this.#child?.kill();
  }
}
