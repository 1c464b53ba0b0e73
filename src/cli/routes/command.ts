import type { Command } from 'commander';
import type { RoutesFlags } from './run.js';

/** Adds `scaffold routes`. */
export function addRoutes(program: Command): void {
  program
    .command('routes')
    .description('list every route, what implements it and what guards it')
    .option('--api <file>', 'the module that exports the API (default: from the config, or src/api.ts)')
    .option('--json', 'print the list as JSON')
    .option('--require-security', 'exit with 1 if a route is open without saying so')
    .action(async (flags: RoutesFlags) => {
      const { runRoutes } = await import('./run.js');
      process.exitCode = await runRoutes(flags);
    });
}
