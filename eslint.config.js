import { isBuiltin } from 'node:module';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const SRC = join(import.meta.dirname, 'src');
const GENERATOR_PACKAGES = [
  '@apidevtools/swagger-parser',
  'openapi-typescript',
  'ts-morph',
  'typescript',
  'prettier',
  'inquirer',
  'commander',
  'js-yaml',
  'jsonc-parser',
];
const RUNTIME_AND_BELOW = ['spec', 'validate', 'wire', 'runtime'];

/** What each folder of src may import. docs/architecture.md has the same table. */
const MAY_IMPORT = {
  spec: [],
  parse: ['spec'],
  validate: ['spec'],
  wire: ['spec', 'validate'],
  runtime: ['spec', 'validate', 'wire'],
  'code-first': RUNTIME_AND_BELOW,
  api: [...RUNTIME_AND_BELOW, 'code-first'],
  hosts: RUNTIME_AND_BELOW,
  middleware: RUNTIME_AND_BELOW,
  'docs-page': [...RUNTIME_AND_BELOW, 'code-first'],
  jwt: RUNTIME_AND_BELOW,
  client: [...RUNTIME_AND_BELOW, 'hosts'],
  contract: [...RUNTIME_AND_BELOW, 'hosts'],
  diff: ['spec', 'validate', 'wire', 'contract'],
  emit: ['spec', 'validate'],
};
MAY_IMPORT.entries = MAY_IMPORT.cli = Object.keys(MAY_IMPORT);

const GENERATORS = ['parse', 'emit', 'cli'];
const ON_NODE = [...GENERATORS, 'hosts', 'contract/tester'];

/** Why a file of src may not import a specifier, or `undefined` if it may. */
function objectionTo(specifier, file) {
  const [own] = relative(SRC, file).split(sep);
  if (!Object.hasOwn(MAY_IMPORT, own)) return `src/${own} is not in the import table`;
  if (!specifier.startsWith('.')) {
    if (own === 'spec') return 'src/spec imports no package';
    if (
      isBuiltin(specifier) &&
      !ON_NODE.some((folder) => file.startsWith(join(SRC, folder, sep))) &&
      !basename(file).startsWith('node-')
    )
      return `In src/${own}, only a file named node-*.ts may import Node's modules`;
    const isGenerator = GENERATOR_PACKAGES.some((name) => `${specifier}/`.startsWith(`${name}/`));
    return isGenerator && !GENERATORS.includes(own) ? `src/${own} must not load ${specifier}` : undefined;
  }
  const [folder, ...rest] = relative(SRC, resolve(dirname(file), specifier)).split(sep);
  if (folder === own) return undefined;
  if (!MAY_IMPORT[own].includes(folder)) return `src/${own} may not import src/${folder}`;
  return rest.join('/') === 'index.js' ? undefined : `Import src/${folder} through its index.js`;
}

const importTable = {
  create(context) {
    const check = ({ source: node }) => {
      const objection = typeof node?.value === 'string' && objectionTo(node.value, context.filename);
      if (objection) context.report({ node, message: `${objection}: see docs/architecture.md.` });
    };
    return {
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType':
        check,
    };
  },
};

export default defineConfig(
  { ignores: ['**/dist/', '**/generated/', '**/.next/', '.scratch/', 'templates/'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      '@typescript-eslint/no-empty-object-type': ['error', { allowInterfaces: 'always' }],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  {
    files: ['src/**'],
    plugins: { layout: { rules: { imports: importTable } } },
    rules: { 'layout/imports': 'error' },
  },
);
