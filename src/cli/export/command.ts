import type { Command } from 'commander';
import type { ExportFlags } from './run.js';

/** Adds `scaffold export`. */
export function addExport(program: Command): void {
  program
    .command('export')
    .description('write the served document: the source, with hand-written routes and what middleware adds')
    .option('--api <file>', 'the module that exports the API (default: from the config, or src/api.ts)')
    .option('--out <file>', 'a .json, .yaml or .yml file (default: JSON on stdout)')
    .action(async (flags: ExportFlags) => {
      const { runExport } = await import('./run.js');
      await runExport(flags);
    });
}
