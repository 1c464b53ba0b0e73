import { InvalidArgumentError, type Command } from 'commander';
import type { MockFlags } from './run.js';

/** Adds `scaffold mock`. */
export function addMock(program: Command): void {
  program
    .command('mock')
    .description('serve the document with no code: real validation, and examples or samples as answers')
    .argument('[spec]', 'path or URL of the document (default: from the config, or openapi.yaml)')
    .option('--port <number>', 'port to listen on; 0 takes a free one', integerIn(0, 65_535), 4010)
    .option('--host <host>', 'address to listen on', hostOf, '127.0.0.1')
    .option('--seed <number>', 'the same seed gives the same answers', integerIn(-(2 ** 31), 2 ** 32 - 1), 1)
    .option('--allow-remote', 'follow a $ref to the network')
    .option('--allow-outside', 'follow a $ref to a file outside the project')
    .action(async (spec: string | undefined, flags: MockFlags) => {
      const { runMock } = await import('./run.js');
      await runMock(spec, flags);
    });
}

function integerIn(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

/** Node takes an empty host to mean every address, and an unset shell variable gives one. */
function hostOf(text: string): string {
  const host = text.trim().replace(/^\[(.*)\]$/, '$1');
  if (host === '') throw new InvalidArgumentError('It must be a name or an address, such as 127.0.0.1.');
  return host;
}
