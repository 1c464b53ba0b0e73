import { existsSync } from 'node:fs';

try {
  await import('./build.mjs');
} catch (error) {
  // A deployment may have the bundle and no development dependencies.
  if (error.code !== 'ERR_MODULE_NOT_FOUND' || !existsSync('dist/server.mjs')) throw error;
}

process.setSourceMapsEnabled(true);
await import('../dist/server.mjs');
