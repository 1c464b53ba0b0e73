import type { Command } from 'commander';
import type { TestFlags } from './run.js';

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const number = (value: string): number => (/^\d+$/.test(value) ? Number(value) : NaN);

/** Adds `scaffold test`. */
export function addTest(program: Command): void {
  program
    .command('test')
    .description('test a running server against the document; it changes only what it creates')
    .argument('[spec]', 'path or URL of the document (default: from the config, or openapi.yaml)')
    .requiredOption('--url <url>', "the server with its base path; the operations' paths are appended")
    .option('--header <header>', "'Name: value', sent with every request (repeatable)", collect)
    .option('--credential <scheme=value>', 'a key, a token or user:password (repeatable)', collect)
    .option('--options <module>', 'a module whose default export has fixtures, set-up or other options')
    .option('--read-only', 'send only GET, HEAD, OPTIONS and QUERY')
    .option('--disposable', 'the data does not matter: also change what the run did not create')
    .option('--strict', 'fail if any operation is unverified')
    .option('--operation <id>', "test only this operationId or 'GET /path' (repeatable)", collect)
    .option('--skip-operation <id>', 'never call this operation (repeatable)', collect)
    .option('--check <name>', 'report only this check (repeatable)', collect)
    .option('--skip-check <name>', 'leave out this check (repeatable)', collect)
    .option('--seed <number>', 'the seed of the random values (default: 1)', number)
    .option('--runs <number>', 'random requests for each operation (default: 20)', number)
    .option('--timeout <ms>', 'how long one exchange may take (default: 10000)', number)
    .option('--json', 'print the report as JSON')
    .option('--junit <file>', 'also write the report as JUnit XML')
    .option('--allow-remote', 'follow a $ref to the network')
    .option('--allow-outside', 'follow a $ref to a file outside the project')
    .action(async (spec: string | undefined, flags: TestFlags) => {
      const { runTest } = await import('./run.js');
      process.exitCode = await runTest(spec, flags);
    });
}
