import { docs } from 'openapi-scaffold/docs';
import { mock } from 'openapi-scaffold/mock';
import { spec } from './generated/index.js';

const LEVELS = ['info', 'warn', 'error', 'silent'];
// Not every host has a `process`.
const env = globalThis.process?.env ?? {};
const lowest = LEVELS.indexOf(env.LOG_LEVEL || (env.NODE_ENV === 'test' ? 'warn' : 'info'));

/** Logs one line of JSON, which the host collects from the console. */
const at =
  (level: 'info' | 'warn' | 'error') =>
  ({ err, ...fields }: { err?: unknown; [name: string]: unknown }, message: string): void => {
    if (LEVELS.indexOf(level) < lowest) return;
    const line = JSON.stringify({ level, message, ...fields });
    console[level](...(err === undefined ? [line] : ['%s', line, err]));
  };

/** The parts of the API that depend on where it runs. The build sets DEPLOYED and BUNDLED, and drops what they turn off. */
export const platform = {
  logger: { info: at('info'), warn: at('warn'), error: at('error'), fatal: at('error') },
  // The docs page reads its files from disk.
  routes: process.env.DEPLOYED ? [] : docs(),
  // The `dev` script passes --mock.
  unimplemented: !process.env.BUNDLED && process.argv.includes('--mock') ? mock(spec) : undefined,
};
