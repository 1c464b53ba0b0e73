import { spawn, type ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import { tscArguments } from '../project-tools.js';
import { adviceOnTypeErrors } from '../type-advice.js';
import { yieldToTheServer } from './priority.js';

/** Prints the project's type errors as they come and go. */
export function watchTypes(root: string): ChildProcess | undefined {
  const tsc = tscArguments(root);
  if (!tsc) return undefined;
  const flags = ['--watch', '--preserveWatchOutput', '--pretty', 'false'];
  const child = spawn(process.execPath, [...tsc, ...flags], {
    cwd: root,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  yieldToTheServer(child);
  let errors = 0;
  let advice: string | undefined;
  createInterface(child.stdout).on('line', (line) => {
    const [isSummary, found] = /Found (\d+) errors?\./.exec(line) ?? [];
    advice ??= adviceOnTypeErrors(line);
    if (isSummary) {
      if (advice) console.error(advice);
      advice = undefined;
      if (errors > 0 || found !== '0')
        console.error(found === '0' ? 'No type errors.' : `${found} type error${found === '1' ? '' : 's'}.`);
      errors = Number(found);
    } else if (/\S/.test(line) && !/Starting (?:incremental )?compilation/.test(line)) console.error(line);
  });
  return child;
}
