import type { InitFlags } from './options.js';

/** Runs `scaffold init`. */
export async function init(_flags: InitFlags): Promise<void> {
  throw new Error('scaffold init is not built yet.');
}
