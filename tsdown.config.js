import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fullFormats } from 'ajv-formats/dist/formats.js';
import { defineConfig } from 'tsdown';

// Loaded as seventy files, ajv and what it needs would double the time to import the runtime.
const INLINED = [
  '@valibot/to-json-schema',
  'ajv',
  'ajv-formats',
  'cookie',
  'fast-deep-equal',
  'fast-uri',
  'json-schema-traverse',
];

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
    alwaysBundle: (id, importer) =>
      /^(ajv(-formats)?|cookie|@valibot)(\/|$)/.test(id) && !importer?.endsWith('.d.ts'),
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
      // The patterns of ajv-formats as an ES module. As CommonJS they would bring `node:module` into a Worker.
      name: 'format-patterns',
      load(id) {
        if (!/ajv-formats[\\/]dist[\\/]formats\.js$/.test(id)) return null;
        const patterns = Object.entries(fullFormats).filter(
          ([name, format]) => format instanceof RegExp && name !== 'url',
        );
        return `export const fullFormats = { ${patterns.map(([name, pattern]) => `'${name}': ${pattern}`).join()} };`;
      },
    },
    {
      // cookie as an ES module, so that a Worker holds only the function that it calls.
      name: 'cookie-as-module',
      transform(code, id) {
        if (!/[\\/]cookie[\\/]dist[\\/]index\.js$/.test(id)) return null;
        const body = code.replace(/^(?:Object\.defineProperty\(exports,|exports\.\w+ =).*$/gm, '');
        if (/\bexports\b|\brequire\(/.test(body))
          throw new Error('cookie has a form that this build does not know.');
        return `${body}\nexport { parseSetCookie, stringifySetCookie };`;
      },
    },
    {
      name: 'inlined-licences',
      generateBundle() {
        const texts = INLINED.map((name) => {
          const file = readdirSync(`node_modules/${name}`).find((one) => one.startsWith('LICENSE'));
          return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
        });
        this.emitFile({ type: 'asset', fileName: 'LICENSES.txt', source: texts.join('\n\n') });
      },
    },
  ],
});
