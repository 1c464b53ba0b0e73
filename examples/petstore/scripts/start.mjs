// The `start` script runs this with `exec`, since a shell in between would not pass SIGTERM on.
// Windows has no `exec`, and takes the second half of that script.
import { existsSync } from 'node:fs';

try {
  await import('./build.mjs');
} catch (error) {
  // A deployment may have the bundle and no development dependencies.
  if (error.code !== 'ERR_MODULE_NOT_FOUND' || !existsSync('dist/server.mjs')) throw error;
}

process.setSourceMapsEnabled(true);
await import('../dist/server.mjs');
