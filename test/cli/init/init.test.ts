import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  cli,
  filesOf,
  folderWith,
  init,
  linkDependencies,
  run,
  scaffold,
  serve,
  typecheck,
  vitest,
} from './project-fixture.js';

const documentWith = (schema: string) =>
  `# A comment\r\nopenapi: 3.0.3\r\ninfo: { title: T, version: '1' }\r\npaths:\r\n  /a:\r\n    get:\r\n      responses:\r\n        '200': { description: A, content: { application/json: { schema: ${schema} } } }\r\n`;
const single = documentWith('{ type: string }');
const split = {
  'api/v1/main.yaml': documentWith("{ $ref: '../shared/a.yaml' }"),
  'api/shared/a.yaml': 'type: string\n',
};

describe('a new project', () => {
  test('with no terminal, takes the defaults and says what to type', async () => {
    const cwd = folderWith();
    const { code, stdout } = await init(
      cwd,
      'My Café',
      '--runtime',
      './local.tgz',
      '--package-manager',
      'pnpm',
    );
    expect(code).toBe(0);
    expect(stdout).toContain("cd 'My Café'\n  pnpm install\n  pnpm run dev");
    expect(readdirSync(cwd)).toEqual(['My Café']);
    const files = filesOf(join(cwd, 'My Café'));
    expect(JSON.parse(files['package.json'])).toMatchObject({
      name: 'my-cafe',
      dependencies: { 'openapi-scaffold': 'file:../local.tgz' },
    });
    expect(files['.gitignore']).toContain('node_modules');
    expect(Object.keys(files).filter((path) => /^(vendor|node_modules)/.test(path))).toEqual([]);
  });

  test('on node:http, with schemes of every kind and odd names, compiles and refuses everyone', async () => {
    const securitySchemes = {
      basic: { type: 'http', scheme: 'Basic' },
      'api-key': { type: 'apiKey', in: 'query', name: 'key\n*/ process.exit(3)' },
      constructor: { type: 'http', scheme: 'bearer' },
      tls: { type: 'mutualTLS' },
    };
    const get = {
      security: Object.keys(securitySchemes).map((name) => ({ [name]: [] })),
      responses: { 204: { description: '' } },
    };
    const document = {
      openapi: '3.1.0',
      info: { title: 'T', version: '1' },
      servers: [{ url: '/v2' }],
      paths: { '/a': { get } },
      components: { securitySchemes },
    };
    const cwd = folderWith({ 'openapi.json': JSON.stringify(document) });
    expect(await init(cwd, '--target', 'node')).toMatchObject({ code: 0 });
    expect(filesOf(cwd)['package.json']).not.toContain('express');
    linkDependencies(cwd);
    expect(await typecheck(cwd)).toMatchObject({ code: 0, output: '' });
    expect((await vitest(cwd)).stdout).toMatch(/Tests.*1 passed.*\d+ todo/);
    const url = await serve(cwd);
    expect(url).toMatch(/\/v2$/);
    expect((await fetch(`${url}/a`, { headers: { authorization: 'Bearer x' } })).status).toBe(401);
  });
});

describe('the document', () => {
  test.each([
    ['one file', { 'theirs.yml': single }, 'theirs.yml', { 'openapi.yaml': single }],
    [
      'several files',
      split,
      'api/v1/main.yaml',
      { 'openapi/v1/main.yaml': split['api/v1/main.yaml'], 'openapi/shared/a.yaml': 'type: string\n' },
    ],
  ])('is copied byte for byte: %s', async (_, files, spec, copies) => {
    const cwd = folderWith(files);
    expect(await init(cwd, 'app', '--spec', spec)).toMatchObject({ code: 0 });
    expect(filesOf(join(cwd, 'app'))).toMatchObject(copies);
    expect(await scaffold(join(cwd, 'app'), 'sync', '--check')).toMatchObject({ code: 0 });
  });

  test('stays where it is in the project, also when it refers to a file outside', async () => {
    const cwd = folderWith(split);
    expect(await init(cwd, 'api/v1', '--spec', 'api/v1/main.yaml')).toMatchObject({ code: 2 });
    expect(await init(cwd, 'api/v1', '--spec', 'api/v1/main.yaml', '--allow-outside')).toMatchObject({
      code: 0,
    });
    const config = JSON.parse(readFileSync(join(cwd, 'api/v1/scaffold.config.json'), 'utf8'));
    expect(config).toMatchObject({ spec: 'main.yaml', allowOutside: true });
    expect(await scaffold(join(cwd, 'api/v1'), 'sync', '--check')).toMatchObject({ code: 0 });
  });

  test('is downloaded with the files beside it', async () => {
    const server = createServer((request, response) => response.end((split as any)[request.url!.slice(1)]));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const cwd = folderWith();
    const url = `http://127.0.0.1:${(server.address() as any).port}/api/v1/main.yaml`;
    expect(await init(cwd, '--spec', url, '--allow-remote')).toMatchObject({ code: 0 });
    expect(filesOf(cwd)).toMatchObject({
      'openapi/v1/main.yaml': split['api/v1/main.yaml'],
      'openapi/shared/a.yaml': 'type: string\n',
    });
  });
});

describe('nothing is written', () => {
  const empty = "openapi: 3.1.0\ninfo: { title: T, version: '1' }\npaths: {}\n";
  test.each([
    ['a missing document', {}, ['--spec', 'gone.yaml'], /no document at .*gone\.yaml/],
    ['a document with no operations', { 'a.yaml': empty }, ['app', '--spec', 'a.yaml'], /no operations/],
    [
      'a broken document',
      { 'a.yaml': documentWith("{ $ref: '#/nowhere' }") },
      ['app', '--spec', 'a.yaml'],
      /a\.yaml:8:75/,
    ],
    ['a bad name', {}, ['--name', 'My API'], /"My API" is not a package name/],
    ['an unknown target', {}, ['--target', 'koa'], /express, node/],
    ['a file in place of the folder', { app: '' }, ['app'], /is a file/],
    ['a file in place of a folder within', { test: '' }, [], /nothing was changed/],
    ['a broken package.json', { 'package.json': '{,' }, [], /package\.json is not valid JSON/],
    ['a project that is set up', { 'scaffold.config.json': '{}' }, [], /scaffold sync/],
  ])('for %s', async (_, files, args, message) => {
    const cwd = folderWith(files);
    expect(await init(cwd, ...args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    expect(readdirSync(cwd)).toEqual(Object.keys(files));
    expect(filesOf(cwd)).toEqual(files);
  });

  test('on Ctrl-C', async () => {
    const cwd = folderWith();
    const child = spawn(process.execPath, [cli, 'init', 'app', '--no-install'], { cwd, stdio: 'ignore' });
    await expect.poll(() => readdirSync(cwd), { interval: 5, timeout: 60_000 }).toHaveLength(1);
    child.kill('SIGINT');
    expect((await once(child, 'close'))[0]).toBe(130);
    expect(readdirSync(cwd)).toEqual([]);
  });
});

test('a failed install leaves a whole project, and says what to type', async () => {
  const cwd = folderWith();
  const { code, stdout, stderr } = await run(
    cwd,
    process.execPath,
    [cli, 'init', '--package-manager', 'bun'],
    { PATH: cwd },
  );
  expect(code).toBe(1);
  expect(stderr).toContain('bun is not installed');
  expect(stdout).toContain('bun install');
  expect(await scaffold(cwd, 'sync', '--check')).toMatchObject({ code: 0 });
});
