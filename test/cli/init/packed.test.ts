import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkout, cli, folderWith, postJson, run, serve } from './project-fixture.js';

test('a project installs the packed package, and runs with no edit', { timeout: 300_000 }, async () => {
  const cwd = folderWith();
  const project = join(cwd, 'shop');
  const spec = join(checkout, 'examples/petstore/openapi.yaml');
  expect(await run(cwd, process.execPath, [cli, 'init', 'shop', '--yes', '--spec', spec])).toMatchObject({
    code: 0,
  });

  const installed = JSON.parse(
    readFileSync(join(project, 'node_modules/openapi-scaffold/package.json'), 'utf8'),
  );
  expect(installed).not.toHaveProperty('scripts');
  expect(installed).not.toHaveProperty('devDependencies');

  const url = await serve(project, 'npm', ['start']);
  expect((await fetch(`${url}/pets?limit=5`)).status).toBe(501);
  expect((await postJson(`${url}/pets`, {})).status).toBe(401);
  const refusal = await postJson(`${url}/orders`, { petId: 'one' });
  expect(refusal.status).toBe(400);
  expect((await refusal.json()).errors.map((error: any) => error.field).sort()).toEqual([
    'body/email',
    'body/petId',
  ]);

  for (const script of [['typecheck'], ['test'], ['sync', '--', '--check']]) {
    expect(await run(project, 'npm', ['run', ...script])).toMatchObject({ code: 0 });
  }

  // The installed copy makes the same tarball, so a project of its own would be as good as this one.
  const again = await run(cwd, join(project, 'node_modules/.bin/scaffold'), [
    'init',
    'second',
    '--no-install',
  ]);
  expect(again).toMatchObject({ code: 0 });
  const tarball = (dir: string) =>
    readFileSync(join(cwd, dir, `vendor/openapi-scaffold-${installed.version}.tgz`));
  expect(tarball('second').equals(tarball('shop'))).toBe(true);

  // A deployment has the bundle and no node_modules.
  rmSync(join(project, 'node_modules'), { recursive: true });
  expect((await fetch(`${await serve(project)}/pets?limit=0`)).status).toBe(400);
});
