import type { ApiOptions } from './options.js';

/** Where `scaffold dev` leaves the function that changes each API's options, before it loads the user's code. */
export const DEVELOPMENT = Symbol.for('openapi-scaffold.development');

/** Options as `scaffold dev` wants them. Anywhere else, they stay as they are. */
export function inDevelopment(options: ApiOptions): ApiOptions {
  return (globalThis as { [DEVELOPMENT]?: typeof inDevelopment })[DEVELOPMENT]?.(options) ?? options;
}
