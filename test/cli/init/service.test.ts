import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build, folderWith, init, launch, linkDependencies, scaffold } from './project-fixture.js';

async function project() {
  const cwd = folderWith();
  await init(cwd);
  linkDependencies(cwd);
  return cwd;
}

/** A project with a provider that is slow to start, and a route that answers after `/slow/{milliseconds}`. */
async function slowProject() {
  const cwd = await project();
  const path = join(cwd, 'src/api.ts');
  const slow = `Get('/slow/:time', async ({ path }) => {
    console.log('Begun');
    await setTimeout(Number(path.time));
    return { status: 200, body: 'Finished' };
  })`;
  const provider = `{
    provide: token('db'),
    useFactory: () => setTimeout(300, {}).finally(() => console.log('Connected')),
    dispose: () => console.log('Disposed'),
  }`;
  const text = readFileSync(path, 'utf8')
    .replace('routes: [', `$&${slow}, `)
    .replace('providers: [', `$&${provider}, `);
  const imports =
    "import { setTimeout } from 'node:timers/promises'; import { Get, token } from 'openapi-scaffold';";
  writeFileSync(path, `${imports}\n${text}`);
  expect(await build(cwd)).toMatchObject({ code: 0 });
  return cwd;
}

test('the bundle has docs, health, version and logs, but no mock, and needs no node_modules', async () => {
  const cwd = await project();
  expect(await scaffold(cwd, 'routes')).toMatchObject({
    stdout: expect.stringMatching(/GET +\/notes +NotesController\.listNotes +no/),
  });
  expect(await scaffold(cwd, 'build')).toMatchObject({ code: 0, output: 'Built dist/server.mjs\n' });
  expect(readFileSync(join(cwd, 'dist/server.mjs'), 'utf8')).not.toMatch(/x-scaffold-mock|fast-check/);
  rmSync(join(cwd, 'node_modules'), { recursive: true });

  const server = launch(cwd, process.execPath, ['dist/server.mjs']);
  const url = await server.url;
  expect(await (await fetch(`${url}/health`)).json()).toEqual({ status: 'ok' });
  expect(await (await fetch(`${url}/version`)).json()).toEqual({ title: 'Notes', version: '0.1.0' });
  expect(await (await fetch(`${url}/docs`)).text()).toContain('<title>Notes</title>');
  expect(await (await fetch(`${url}/docs/assets/swagger-ui-bundle.js`)).text()).toContain('SwaggerUIBundle');
  const { paths } = await (await fetch(`${url}/openapi.json`)).json();
  expect(Object.keys(paths)).toEqual(['/notes', '/notes/{noteId}']);

  const requestId = (await fetch(`${url}/notes`)).headers.get('x-request-id');
  await expect.poll(server.output).toContain(requestId);
  const line = server
    .output()
    .split('\n')
    .find((one) => one.includes(requestId!))!;
  expect(JSON.parse(line)).toMatchObject({ level: 30, operation: 'listNotes', status: 501, requestId });
});

test.each([
  ['SIGTERM', 'node', ['dist/server.mjs'], false],
  ['SIGTERM', 'npm', ['start'], false],
  ['SIGINT', 'npm', ['start'], true],
])('on %s, %s %j finishes the request in flight and stops', async (signal, command, args, wholeGroup) => {
  const { url: listening, child, output } = launch(await slowProject(), command, args);
  const url = await listening;
  const port = Number(new URL(url).port);
  const [idle, unused] = [connect(port, '127.0.0.1'), connect(port, '127.0.0.1')];
  await once(
    idle.on('connect', () => idle.write('GET /health HTTP/1.1\r\nHost: a\r\n\r\n')),
    'data',
  );
  const slow = fetch(`${url}/slow/3000`).then((response) => response.text());
  await expect.poll(output, { timeout: 20_000 }).toContain('Begun');

  const ended = once(child, 'close');
  process.kill(wholeGroup ? -child.pid! : child.pid!, signal);
  const hungUp = Promise.all([once(idle, 'close'), once(unused, 'close')]).then(() => 'idle ones first');
  expect(await Promise.race([hungUp, slow])).toBe('idle ones first');
  await expect(fetch(`${url}/health`)).rejects.toThrow();
  expect(await slow).toBe('Finished');
  const [code] = await ended;
  if (!wholeGroup) expect(code).toBe(0);
  expect(output()).toMatch(/Connected\nListening.*Begun.*Disposed/s);
  expect(output()).toMatch(/Stopping.*"status":200/s);
});

test('a request that outlasts the deadline is cut off, and the dependencies are still disposed of', async () => {
  const { url, child, output } = launch(await slowProject(), 'node', ['dist/server.mjs'], {
    SHUTDOWN_SECONDS: '0.2',
  });
  const slow = fetch(`${await url}/slow/600000`).catch(() => 'cut off');
  await expect.poll(output, { timeout: 20_000 }).toContain('Begun');
  child.kill('SIGTERM');
  expect(await once(child, 'close')).toEqual([1, null]);
  expect(await slow).toBe('cut off');
  expect(output()).toContain('did not finish in time');
  expect(output()).toContain('Disposed');
});
