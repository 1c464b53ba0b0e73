import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const GENERATOR_PACKAGES = [
  '@apidevtools/swagger-parser',
  'openapi-typescript',
  'ts-morph',
  'typescript',
  'prettier',
  'inquirer',
  'commander',
  'js-yaml',
];
const LAYERS = ['spec', 'parse', 'emit', 'runtime', 'contract', 'cli'];

/** Imports run one way: `files` may import only the `allowed` layers, and none of the `banned` packages. */
function layer(files, allowed, banned = []) {
  const others = LAYERS.filter((name) => !allowed.includes(name)).join('|');
  const regex = [`^(\\.\\./)+(${others})/`, ...banned.map((name) => `^${name}`)].join('|');
  const message = `This folder may import only ${allowed.join(', ')}: see docs/architecture.md.`;
  return {
    files: [files],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002F')}/]`, message },
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['**/dist/', '**/generated/', '**/.next/', '.scratch/', 'bench/.work/', 'templates/'] },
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
  layer('src/spec/**', ['spec'], ['[^.]']),
  layer('src/parse/**', ['parse', 'spec']),
  layer('src/emit/**', ['emit', 'spec']),
  layer('src/emit/validators/**', ['emit', 'spec', 'runtime']),
  layer('src/runtime/**', ['runtime', 'spec'], [...GENERATOR_PACKAGES, 'node:']),
  layer('src/runtime/adapters/**', ['runtime', 'spec'], GENERATOR_PACKAGES),
  layer('src/contract/**', ['contract', 'runtime', 'spec'], GENERATOR_PACKAGES),
);
