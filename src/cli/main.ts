#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { addBuild } from './build/command.js';
import { addCheck } from './check/command.js';
import { addDev } from './dev/command.js';
import { addDiff } from './diff/command.js';
import { addExport } from './export/command.js';
import { reportFailure } from './failure.js';
import { addInit } from './init/command.js';
import { addMock } from './mock/command.js';
import { packageVersion } from './package-root.js';
import { addRoutes } from './routes/command.js';
import { addSync } from './sync/command.js';
import { addTest } from './test/command.js';
import { addVendor } from './vendor/command.js';

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = new Command('scaffold')
  .description('Typed controllers and a validating runtime from one OpenAPI document.')
  .version(packageVersion())
  .showHelpAfterError('Add --help to see the options.')
  .exitOverride();

addInit(program);
addSync(program);
addDev(program);
addBuild(program);
addCheck(program);
addDiff(program);
addMock(program);
addTest(program);
addRoutes(program);
addExport(program);
addVendor(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = reportFailure(error);
}
