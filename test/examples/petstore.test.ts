import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  checkout,
  copyOfExample,
  filesOf,
  folderWith,
  init,
  linkDependencies,
  scaffold,
  serve,
  typecheck,
  vitest,
} from '../cli/init/project-fixture.js';

const petstore = () => copyOfExample('petstore');

test('its generated code is what sync writes', async () => {
  expect(await scaffold(petstore(), 'sync', '--check')).toMatchObject({ code: 0 });
});

test('the files that it has not filled in are what init writes', async () => {
  const dir = folderWith();
  await init(dir, '--spec', join(checkout, 'examples/petstore/openapi.yaml'));
  const made = Object.entries(filesOf(dir)).filter(([path]) =>
    /^(src\/(api|app|server|errors)\.ts|test\/api|tsconfig)/.test(path),
  );
  expect(made).toHaveLength(6);
  expect(filesOf(petstore())).toMatchObject(Object.fromEntries(made));
});

test('it type-checks, passes its tests and starts', async () => {
  const dir = petstore();
  linkDependencies(dir);
  expect(await typecheck(dir)).toMatchObject({ code: 0, output: '' });
  const { code, stdout } = await vitest(dir);
  expect(code).toBe(0);
  expect(stdout.match(/^[A-Z]+ \/\S+ +passed /gm)).toHaveLength(10);
  expect(await (await fetch(`${await serve(dir)}/pets?limit=1`)).json()).toMatchObject({
    items: [{ id: 1 }],
  });
});
