import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { listen } from '../../contract/tester/listen.js';
import { shopDocument } from '../../contract/tester/shop-document.js';
import { shopCredentials, shopServer } from '../../contract/tester/shop-server.js';
import { folderWith, scaffold } from '../init/project-fixture.js';

const project = (files = {}) => folderWith({ 'openapi.json': JSON.stringify(shopDocument), ...files });

it('exits with 0 for a sound server, with credentials from a flag and a module', async () => {
  const cwd = project({
    'o.mjs': `export default { credentials: { key: async () => '${shopCredentials.key}' } };`,
  });
  const flags = ['--credential', `staff=${shopCredentials.staff}`, '--options', 'o.mjs', '--runs', '2'];
  const { code, stdout } = await scaffold(cwd, 'test', '--url', await listen(shopServer()), ...flags);
  expect(stdout).toMatch(/^GET \/books\/\{bookId\} +passed +\d+ +200 400 404$/m);
  expect(stdout).toContain('Operations: 8 passed.');
  expect(code).toBe(0);
});

it('exits with 1 for a finding, and keeps what the server sent as text', async () => {
  const cwd = project();
  const url = await listen((_, res) => res.writeHead(500).end('\x1b[2J\x9b\0]]></failure>&\uffff'));
  const flags = ['test', '--url', url, '--operation', 'listBooks'];
  const text = await scaffold(cwd, ...flags, '--junit', 'out/junit.xml');
  const json = await scaffold(cwd, ...flags, '--json');
  const xml = readFileSync(join(cwd, 'out/junit.xml'), 'utf8');
  expect([text.code, json.code]).toEqual([1, 1]);
  expect(JSON.parse(json.stdout).operations[0].failures).toMatchObject([
    { check: 'server-error', got: '500' },
  ]);
  expect(xml).toContain('\\u001b[2J\\u009b\\u0000]]&#62;&#60;/failure&#62;&#38;\\uffff');
  expect(text.output + json.output + xml).not.toMatch(/[^\P{Cc}\n]/u);
});

it('exits with 2 for a server that is down', async () => {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  await once(server.close(), 'close');
  const { code, stdout, stderr } = await scaffold(project(), 'test', '--url', url);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toContain(`Cannot connect to ${url}`);
});

it('fails a strict run in which every operation is skipped', async () => {
  const flags = [
    'test',
    '--url',
    await listen(shopServer()),
    '--operation',
    'listBooks',
    '--skip-operation',
    'listBooks',
  ];
  const codeWith = async (...more) => (await scaffold(project(), ...flags, ...more)).code;
  expect([await codeWith(), await codeWith('--strict')]).toEqual([0, 1]);
});

it.each([
  [['--url', 'localhost:3000'], 'must start with http'],
  [['--header', 'secret'], "'Name: value'"],
  [['--seed', 'x'], 'seed must be a whole number'],
  [['--skip-check', 'nope'], 'no check "nope"'],
  [['--check', 'status', '--skip-check', 'status'], 'No check is left'],
  [['--junit', 'openapi.json'], 'would overwrite the document'],
])('exits with 2 for %j', async (flags, message) => {
  const url = await listen(shopServer());
  const { code, stderr } = await scaffold(project(), 'test', '--url', url, ...flags);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
