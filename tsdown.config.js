import { readFileSync } from 'node:fs';
import { defineConfig } from 'tsdown';

// ajv and what it needs. Loaded as seventy files, they would double the time to import the runtime.
const INLINED = ['ajv', 'ajv-formats', 'fast-deep-equal', 'fast-uri', 'json-schema-traverse'];

export default defineConfig({
  entry: {
    index: 'src/runtime/index.ts',
    express: 'src/runtime/adapters/express.ts',
    node: 'src/runtime/adapters/node.ts',
    fetch: 'src/runtime/adapters/fetch.ts',
    lambda: 'src/runtime/adapters/lambda.ts',
    azure: 'src/runtime/adapters/azure.ts',
    client: 'src/runtime/client/index.ts',
    mock: 'src/contract/mock/index.ts',
    middleware: 'src/runtime/middleware/index.ts',
    tracing: 'src/runtime/middleware/tracing.ts',
    'current-request': 'src/runtime/adapters/current-request.ts',
    parse: 'src/parse/index.ts',
    vitest: 'src/contract/vitest/index.ts',
    docs: 'src/runtime/adapters/docs-node.ts',
    'api-probe': 'src/cli/user-api/api-probe.ts',
    compiler: 'src/runtime/schema/compiler.ts',
    'no-compiler': 'src/runtime/schema/no-compiler.ts',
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
