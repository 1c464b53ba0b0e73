import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll('\\', '/')}`),
];
const textOf = (page) => readFileSync(join(root, page), 'utf8');
const linksOf = (page) =>
  [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) =>
    join(root, dirname(page), target),
  );

it('has code that compiles beside the petstore, against the built package', () => {
  // Two guides have tests of their own, which follow their steps.
  const blocks = pages
    .filter((page) => !['docs/guides/tutorial.md', 'docs/guides/authentication.md'].includes(page))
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

it('has links that lead somewhere', () => {
  expect(pages.flatMap(linksOf).filter((path) => !existsSync(path))).toEqual([]);
});

it('has an index that lists every page, and a README that links to the index', () => {
  const index = 'docs/README.md';
  const others = pages.filter((page) => page !== 'README.md' && page !== index);
  expect(others.filter((page) => !linksOf(index).includes(join(root, page)))).toEqual([]);
  expect(linksOf('README.md')).toContain(join(root, index));
});
