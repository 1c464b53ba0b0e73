import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkout, folderWith, init, linkDependencies, typecheck, vitest } from './project-fixture.js';

const guide = readFileSync(join(checkout, 'docs/guides/authentication.md'), 'utf8');

test('the guide to authentication can be followed, and its tests pass', async () => {
  const parent = folderWith({ 'openapi.yaml': /```yaml\n(.*?)```/s.exec(guide)![1] });
  await init(parent, 'notes', '--spec', 'openapi.yaml', '--yes');
  const cwd = join(parent, 'notes');
  const read = (path) => readFileSync(join(cwd, path), 'utf8');
  linkDependencies(cwd, { more: ['jose', 'zod'] });

  // The stub's comment shows a handler that compiles in its place.
  const stub = read('src/security.ts');
  const shown = /\/\/ (jwt\(\{.*?\/\/ \}\))/s.exec(stub)![1].replace(/^ *\/\/ /gm, '');
  writeFileSync(
    join(cwd, 'src/security.ts'),
    `import { jwt } from 'openapi-scaffold/jwt';\n${stub.replace(/\(_token\) => \{.*?\n {2}\}/s, shown)}`,
  );
  expect(await typecheck(cwd)).toMatchObject({ code: 0, output: '' });

  for (const [, path, code] of guide.matchAll(/```ts\n\/\/ (\S+)\n(.*?)```/gs))
    writeFileSync(join(cwd, path), code);
  for (const [, before, after] of guide.matchAll(/```diff\n-(.*?\n)(.*?)```/gs))
    writeFileSync(join(cwd, 'src/api.ts'), read('src/api.ts').replace(before, after.replace(/^\+/gm, '')));
  expect(await typecheck(cwd)).toMatchObject({ code: 0, output: '' });
  expect(await vitest(cwd)).toMatchObject({ code: 0, output: expect.stringMatching(/Tests.*\d+ passed/) });
});
