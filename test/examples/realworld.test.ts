import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  checkout,
  copyOfExample,
  postJson,
  scaffold,
  serve,
  typecheck,
  vitest,
} from '../cli/init/project-fixture.js';
import { hasShared, sharedPath } from '../shared-folder.js';

const modules = join(checkout, 'examples/realworld/node_modules');
const installed = existsSync(join(modules, '@electric-sql/pglite'));
const reference = sharedPath('corpus/realworld/openapi.yml');

function realworld() {
  const dir = copyOfExample('realworld');
  if (installed) symlinkSync(modules, join(dir, 'node_modules'), 'junction');
  return dir;
}

test('its generated code is what sync writes', async () => {
  expect(await scaffold(realworld(), 'sync', '--check')).toMatchObject({ code: 0 });
});

describe.skipIf(!installed)('after npm install in examples/realworld', () => {
  test('it type-checks and passes its tests, with a 2xx from every operation', async () => {
    const dir = realworld();
    expect(await typecheck(dir)).toMatchObject({ code: 0, output: '' });
    const { code, output } = await vitest(dir);
    expect(code, output).toBe(0);
    expect(output.match(/^[A-Z]+ \/\S+ +passed /gm)).toHaveLength(19);
  }, 300_000);

  test.skipIf(!hasShared)(
    "it starts, and keeps to RealWorld's own document",
    async () => {
      const dir = realworld();
      const url = await serve(dir, undefined, undefined, {
        DATABASE_URL: '',
        REDIS_URL: '',
        DATA_DIR: 'memory://',
      });
      const user = { username: 'ada', email: 'ada@example.com', password: 'a long phrase' };
      const { token } = (await (await postJson(`${url}/users`, { user })).json()).user;
      const { code, output } = await scaffold(
        dir,
        'test',
        reference,
        '--url',
        url,
        '--runs',
        '3',
        '--header',
        `Authorization: Token ${token}`,
      );
      expect(code, output).toBe(0);
      expect(output).toMatch(/^POST \/articles +passed /m);
    },
    300_000,
  );
});
