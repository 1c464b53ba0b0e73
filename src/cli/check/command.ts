import type { Command } from 'commander';

/** Adds `scaffold check`. */
export function addCheck(program: Command): void {
  program
    .command('check')
    .description('look in the source for guards and checks that have no effect')
    .action(async () => {
      const { runCheck } = await import('./run.js');
      process.exitCode = runCheck(process.cwd());
    });
}
