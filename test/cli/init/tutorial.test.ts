import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  checkout,
  folderWith,
  init,
  linkDependencies,
  postJson,
  scaffold,
  serve,
  typecheck,
  vitest,
} from './project-fixture.js';

const tutorial = readFileSync(join(checkout, 'docs/guides/tutorial.md'), 'utf8');

test('the tutorial can be followed, and shows the answers that come', async () => {
  const cwd = folderWith();
  await init(cwd);
  for (const [, path, code] of tutorial.matchAll(/```ts\n\/\/ (\S+)\n(.*?)```/gs))
    writeFileSync(join(cwd, path), code);
  let document = readFileSync(join(cwd, 'openapi.yaml'), 'utf8');
  for (const [, key, yaml] of tutorial.matchAll(/```yaml\n# openapi\.yaml, under (\S+)\n(.*?)```/gs)) {
    const indent = key.startsWith('/') ? '    ' : '  ';
    document = document.replace(`${key}\n`, () => `${key}\n${yaml.replace(/^(?=.)/gm, indent)}`);
  }
  writeFileSync(join(cwd, 'openapi.yaml'), document);
  expect(await scaffold(cwd, 'sync')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('deleteNote'),
  });

  linkDependencies(cwd);
  expect(await typecheck(cwd)).toMatchObject({ code: 0, output: '' });
  expect(await vitest(cwd)).toMatchObject({ code: 0 });
  const url = await serve(cwd);
  const answers = [
    await fetch(`${url}/notes?limit=500`),
    await postJson(`${url}/notes`, { text: 'Buy milk' }),
    await fetch(`${url}/notes/1`, { method: 'DELETE' }),
  ];
  const lines = await Promise.all(answers.map(async (answer) => `# ${answer.status} ${await answer.text()}`));
  expect(lines).toEqual(tutorial.match(/^# \d{3} .*/gm));
});
