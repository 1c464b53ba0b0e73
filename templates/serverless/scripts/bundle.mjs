import { build, stop } from 'esbuild';
import { copyDocsAssets } from 'openapi-scaffold/docs';

const common = {
  bundle: true,
  format: 'esm',
  // This condition leaves ajv's compiler out: `sync` has compiled the validators already.
  conditions: ['precompiled', 'module'],
  define: { 'process.env.BUNDLED': '"true"' },
  sourcemap: true,
};

/** Options for a bundle that runs on Node. */
export const onNode = {
  platform: 'node',
  target: 'node20',
  // Bundled CommonJS packages load Node's own modules with `require`.
  banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
};

/** Builds what is deployed, with every dependency inside, and the local server that `start` runs. */
export async function bundle(options) {
  const define = { ...common.define, 'process.env.DEPLOYED': '"true"', ...options.define };
  const conditions = [...common.conditions, ...(options.conditions ?? [])];
  try {
    await build({ ...common, minifySyntax: true, minifyWhitespace: true, ...options, define, conditions });
    await build({ ...common, ...onNode, entryPoints: ['src/server.ts'], outfile: 'dist/server.mjs' });
  } catch (error) {
    // esbuild has printed the errors that it found in the source.
    if (!error.errors) throw error;
    process.exit(1);
  }
  await stop();
  copyDocsAssets('dist');
}
