import { readFileSync } from 'node:fs';
import { build, stop } from 'esbuild';
import { copyDocsAssets } from 'openapi-scaffold/docs';

// Other dependencies stay in node_modules, since a package with native code or data files breaks in a bundle.
// Take pino off this list if you give it a transport.
const bundled = ['openapi-scaffold', 'express', 'pino'];
const { dependencies = {} } = JSON.parse(readFileSync('package.json', 'utf8'));

try {
  await build({
    entryPoints: ['src/server.ts'],
    outfile: 'dist/server.mjs',
    bundle: true,
    external: Object.keys(dependencies).filter((name) => !bundled.includes(name)),
    platform: 'node',
    target: 'node20',
    format: 'esm',
    define: { 'process.env.BUNDLED': '"true"' },
    sourcemap: true,
    // Bundled CommonJS packages load Node's own modules with `require`.
    banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
  });
} catch (error) {
  // esbuild has printed the errors that it found in the source.
  if (!error.errors) throw error;
  process.exit(1);
}
await stop();
copyDocsAssets('dist');
