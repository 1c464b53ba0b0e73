import { Option, type Command } from 'commander';
import type { SyncFlags } from './run.js';

/** Adds `scaffold sync`. */
export function addSync(program: Command): void {
  program
    .command('sync')
    .description('regenerate the types, and add new operations to your controllers')
    .argument('[spec]', 'path or URL of the document (default: from the config, or openapi.yaml)')
    .option('--check', 'write nothing, and exit with 1 if anything is out of date')
    .option('--dry-run', 'write nothing, and show what would change')
    .addOption(new Option('--watch', 'sync again whenever the document changes').conflicts('check'))
    .option('--migrate', 'rename or move your methods where their operations were renamed or re-tagged')
    .option('--json', 'print the whole report as JSON')
    .option('--strict', 'treat warnings about the document as errors')
    .option('--fail-on-breaking', 'write nothing, and exit with 1, if a change would break clients')
    .option('--allow-remote', 'follow a $ref to the network')
    .option('--allow-outside', 'follow a $ref to a file outside the project')
    .action(async (spec: string | undefined, flags: SyncFlags) => {
      const { runSync } = await import('./run.js');
      process.exitCode = await runSync(spec, flags);
    });
}
