import { bundle, onNode } from './bundle.mjs';

await bundle({
  ...onNode,
  entryPoints: ['src/azure.ts'],
  outfile: 'dist/azure.mjs',
  // The host provides this one.
  external: ['@azure/functions-core'],
});
