import { Option, type Command } from 'commander';
import type { DiffFlags } from './run.js';

/** Adds `scaffold diff`. */
export function addDiff(program: Command): void {
  program
    .command('diff')
    .description(
      'list the changes between two documents that can break a client, and exit with 1 if there are any',
    )
    .argument('<old>', 'a path, a URL, or a file of a git revision such as origin/main:openapi.yaml')
    .argument('<new>', 'the same')
    .option('--json', 'print the changes as JSON')
    .addOption(new Option('--markdown', 'print them for a pull request').conflicts('json'))
    .option('--ignore <rule>', 'turn a rule off; may be repeated', (rule: string, rules: string[] = []) => [
      ...rules,
      ...rule.split(','),
    ])
    .option('--allow-remote', 'follow a $ref to the network')
    .option('--allow-outside', 'follow a $ref to a file outside the project')
    .action(async (old: string, now: string, flags: DiffFlags) => {
      const { runDiff } = await import('./run.js');
      process.exitCode = await runDiff(old, now, flags);
    });
}
