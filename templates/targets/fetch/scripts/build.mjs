import { bundle } from './bundle.mjs';

await bundle({
  entryPoints: ['src/worker.ts'],
  outfile: 'dist/worker.mjs',
  minify: true,
  platform: 'browser',
  target: 'es2023',
  conditions: ['workerd', 'worker'],
  // The host provides these.
  external: ['node:*', 'cloudflare:*'],
  // SCAFFOLD_LEAN leaves out the support for hand-written routes, unless the code makes one.
  define: { 'process.env.NODE_ENV': '"production"', 'globalThis.SCAFFOLD_LEAN': 'true' },
});
