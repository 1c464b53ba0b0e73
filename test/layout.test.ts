import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import { expect, it, onTestFinished } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));
const eslint = new ESLint({ cwd: root });

it.each([
  ['wire/a.ts', "export * from '../validate/index.js';", undefined],
  ['wire/a.ts', "export type { Api } from '../runtime/index.js';", 'src/wire may not import src/runtime'],
  ['emit/a/b.ts', "await import('../../cli/index.js');", 'src/emit may not import src/cli'],
  ['diff/a.ts', "export type A = import('../cli/index.js').A;", 'src/diff may not import src/cli'],
  ['runtime/a.ts', "import '../wire/limits.js';", 'Import src/wire through its index.js'],
  ['runtime/a.ts', "import 'fs';", "may import Node's modules"],
  ['hosts/a.ts', "import 'prettier/standalone';", 'must not load prettier'],
  ['new/a.ts', "import './b.js';", 'is not in the import table'],
])('holds src/%s to the import rules: %s', async (file, code, objection) => {
  const [{ messages }] = await eslint.lintText(code, { filePath: join(root, 'src', file) });
  expect(messages.map(({ message }) => message)).toEqual(
    objection ? [expect.stringContaining(objection)] : [],
  );
});

it.each([
  [['wire/a', 'wire/b'], 'no-circle'],
  [['validate/lower', 'validate/validators'], 'no dependency violations'],
  [['validate/lower', 'validate/validators', 'validate/a'], 'no-wider-circle'],
])('judges a circle of type imports through %j: %s', (files, verdict) => {
  const dir = mkdtempSync(join(tmpdir(), 'circles-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  for (const name of ['.dependency-cruiser.cjs', 'tsconfig.json']) cpSync(join(root, name), join(dir, name));
  for (const [index, file] of files.entries()) {
    const path = join(dir, `src/${file}.ts`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `import type { T as U } from '../${files.at(index - 1)}.js'; export type T = U[];`);
  }
  const { stdout, status } = spawnSync(join(root, 'node_modules/.bin/depcruise'), ['src'], {
    cwd: dir,
    encoding: 'utf8',
  });
  expect([stdout, status !== 0]).toEqual([expect.stringContaining(verdict), verdict.includes('circle')]);
});

it.each(['docs/architecture.md', 'CONTRIBUTING.md'])('%s names files that exist', (page) => {
  const named = [...readFileSync(join(root, page), 'utf8').matchAll(/`([\w-]+\/[\w./-]+)`/g)].map(
    ([, path]) => path,
  );
  const elsewhere = /^(?:dist|src\/generated)\//;
  expect(named.length).toBeGreaterThan(10);
  expect(
    named.filter(
      (path) => !elsewhere.test(path) && !['', 'src'].some((folder) => existsSync(join(root, folder, path))),
    ),
  ).toEqual([]);
});
