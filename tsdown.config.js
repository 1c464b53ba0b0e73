import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { defineConfig } from 'tsdown';

// ajv and what it needs. Loaded as seventy files, they would double the time to import the runtime.
const INLINED = ['ajv', 'ajv-formats', 'fast-deep-equal', 'fast-uri', 'json-schema-traverse'];

const PUBLIC = readdirSync('src/entries');

export default defineConfig({
  entry: {
    ...Object.fromEntries(PUBLIC.map((file) => [basename(file, '.ts'), `src/entries/${file}`])),
    'api-probe': 'src/cli/user-api/api-probe.ts',
    compiler: 'src/validate/compiler.ts',
    'no-compiler': 'src/validate/no-compiler.ts',
    cli: 'src/cli/main.ts',
  },
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  dts: true,
  deps: {
    alwaysBundle: (id, importer) => /^ajv(-formats)?(\/|$)/.test(id) && !importer?.endsWith('.d.ts'),
    onlyBundle: INLINED,
  },
  plugins: [
    {
      // The runtime reaches ajv through package.json's `imports`, so that a bundler's conditions can leave it out.
      name: 'conditional-compiler',
      resolveId: (id, importer) =>
        id === './compiler.js' && importer?.endsWith('compiled.ts')
          ? { id: '#compiler', external: true }
          : null,
    },
    {
      name: 'inlined-licences',
      generateBundle() {
        const texts = INLINED.map(
          (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`,
        );
        this.emitFile({ type: 'asset', fileName: 'LICENSES.txt', source: texts.join('\n\n') });
      },
    },
  ],
});
