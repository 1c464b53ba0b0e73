import type { Command } from 'commander';

/** Adds `scaffold build`. */
export function addBuild(program: Command): void {
  program
    .command('build')
    .description("check for drift, type errors and slips, then bundle for the project's target")
    .option('--no-typecheck', 'leave the types and `scaffold check` to another step')
    .option('--strict', 'fail on a finding of `scaffold check`')
    .action(async (flags: { typecheck: boolean; strict?: boolean }) => {
      const { runBuild } = await import('./run.js');
      process.exitCode = await runBuild(process.cwd(), flags);
    });
}
