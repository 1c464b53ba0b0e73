import type { Command } from 'commander';

/** Adds `scaffold build`. */
export function addBuild(program: Command): void {
  program
    .command('build')
    .description("check for drift and type errors, then bundle for the project's target")
    .option('--no-typecheck', 'leave the types to another step')
    .action(async (flags: { typecheck: boolean }) => {
      const { runBuild } = await import('./run.js');
      process.exitCode = await runBuild(process.cwd(), flags);
    });
}
