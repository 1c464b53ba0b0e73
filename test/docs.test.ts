import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(root, page), 'utf8');

it('has code that compiles beside the petstore, against the built package', () => {
  // The tutorial has a test of its own, which follows its steps.
  const blocks = pages
    .filter((page) => page !== 'docs/tutorial.md')
    .flatMap((page) =>
      [...textOf(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], index) => [
        `${page.replace(/\W/g, '-')}-${index}.ts`,
        code,
      ]),
    )
    .filter(([, code]) => !code.startsWith('// fragment'));
  const files = new Map(
    blocks.map(([name, code]) => [
      join(root, 'examples/petstore/src', name).replaceAll('\\', '/'),
      `${code}\nexport {};`,
    ]),
  );
  const options = {
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    lib: ['lib.es2023.d.ts'],
    types: ['node'],
    paths: {
      'openapi-scaffold': [join(root, 'dist/index.d.ts')],
      'openapi-scaffold/*': [join(root, 'dist/*.d.ts')],
    },
  };
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.readFile = (path) => files.get(path) ?? readFile(path);
  host.fileExists = (path) => files.has(path) || fileExists(path);
  expect(files.size).toBeGreaterThan(15);
  expect(
    ts.formatDiagnostics(ts.getPreEmitDiagnostics(ts.createProgram([...files.keys()], options, host)), host),
  ).toBe('');
});

it('has links to headings that exist', () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([\w./-]*)#([^)]+)\)/g)]
      .filter(([, file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor))
      .map(([link]) => `${page} ${link}`),
  );
  expect(broken).toEqual([]);
});

it('has links that lead somewhere, and a README that lists every page', () => {
  const linksOf = (page) =>
    [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) =>
      join(root, dirname(page), target),
    );
  expect(pages.flatMap(linksOf).filter((path) => !existsSync(path))).toEqual([]);
  expect(pages.slice(1).filter((page) => !linksOf('README.md').includes(join(root, page)))).toEqual([]);
});
