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
  define: { 'process.env.NODE_ENV': '"production"' },
});
