import type { Command } from 'commander';

/** Adds `scaffold dev`. */
export function addDev(program: Command): void {
  program
    .command('dev')
    .description('serve the project on PORT, with mock answers for stubs, and follow each save')
    .action(async () => {
      const { runDev } = await import('./run.js');
      await runDev(process.cwd());
    });
}
