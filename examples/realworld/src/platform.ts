import { docs } from 'openapi-scaffold/docs';
import { mock } from 'openapi-scaffold/mock';
import { pino } from 'pino';
import { spec } from './generated/index.js';

/** The parts of the API that need Node. */
export const platform = {
  logger: pino({ level: process.env.LOG_LEVEL || (process.env.NODE_ENV === 'test' ? 'warn' : 'info') }),
  routes: docs(),
  // The `dev` script passes --mock. The build sets BUNDLED, which leaves the mock out of the bundle.
  unimplemented: !process.env.BUNDLED && process.argv.includes('--mock') ? mock(spec) : undefined,
};
