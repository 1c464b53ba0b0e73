import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** A path under this folder. */
export const here = (...path) => join(import.meta.dirname, ...path);

/** Whether the hosts' packages are there. `npm ci --prefix test/hosts` installs them. */
export const installed = existsSync(here('node_modules/.bin/workerd'));
