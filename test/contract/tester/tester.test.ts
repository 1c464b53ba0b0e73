import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { createMockApi } from '../../../src/contract/mock/mock-api.js';
import { curlOf } from '../../../src/contract/tester/curl.js';
import { formatReport } from '../../../src/contract/tester/format-report.js';
import { Tester } from '../../../src/contract/tester/tester.js';
import { overHttp } from '../../../src/contract/tester/transport.js';
import { loadSpec } from '../../../src/entries/parse.js';
import { toNodeListener } from '../../../src/hosts/node.js';
import { listen } from './listen.js';
import { shopDocument } from './shop-document.js';
import { shopCredentials as credentials, shopServer } from './shop-server.js';

const shop = await loadSpec(shopDocument);
const specOf = (paths, more = {}) =>
  loadSpec({ openapi: '3.2.0', info: { title: 'T', version: '1' }, paths, ...more });
const ok = { responses: { 200: { description: 'OK' } } };
const giving = (type, media) => ({ responses: { 200: { description: 'OK', content: { [type]: media } } } });
const id = [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' }, example: 7 }];
const outcomes = (report) => report.operations.map(({ outcome }) => outcome);

async function run(spec, listener, options = {}) {
  const log = [];
  const url = await listen((req, res) => {
    log.push(`${req.method} ${req.url}`);
    listener(req, res);
  });
  const report = await new Tester(spec, overHttp(url), { runs: 2, ...options }).run();
  return { ...report, log, first: report.operations[0] };
}

describe('what is never shown as passed', () => {
  it.each([
    [501, 'todo', 'not implemented'],
    [404, 'unverified', 'every valid request got 404'],
    [401, 'unverified', 'every valid request got 401'],
  ])('an operation that always answers %i is %s', async (status, outcome, reason) => {
    const { first } = await run(await specOf({ '/a': { get: ok } }), (_, res) => res.writeHead(status).end());
    expect(first).toMatchObject({ outcome, reason: expect.stringContaining(reason), failures: [] });
  });

  it('names the credential that is missing', async () => {
    const { first } = await run(shop, shopServer(), { operations: ['addBook'] });
    expect(first).toMatchObject({
      outcome: 'unverified',
      reason: expect.stringContaining('credential for staff'),
    });
  });

  it('suspects the base path when everything is 404', async () => {
    expect((await run(shop, (_, res) => res.writeHead(404).end())).error).toContain('base path');
  });

  it('tells labelled operations apart only on the mock', async () => {
    const spec = await specOf({ '/#a': { post: ok }, '/#b': { post: ok } });
    expect(outcomes(await run(spec, (_, res) => res.end()))).toEqual(['skipped', 'skipped']);
    expect(outcomes(await run(spec, toNodeListener(createMockApi(spec))))).toEqual(['passed', 'passed']);
  });
});

describe('what is sent', () => {
  it('is only safe methods in a read-only run', async () => {
    const report = await run(shop, shopServer(), { credentials, readOnly: true });
    expect(new Set(report.log.map((line) => line.split(' ')[0]))).toEqual(new Set(['GET']));
    expect(report.operations[1]).toMatchObject({ outcome: 'skipped', reason: 'the run is read-only' });
  });

  it('is nothing to a skipped operation, not even as set-up', async () => {
    const { log } = await run(shop, shopServer(), {
      credentials,
      operations: ['getBook'],
      skipOperations: ['addBook'],
    });
    expect(log).not.toContain('POST /books');
  });

  it('reads what a list shows, and never deletes it, even where the data is disposable', async () => {
    const spec = await specOf({
      '/things': { get: giving('application/json', {}) },
      '/things/{id}': { parameters: id, get: ok, delete: ok },
    });
    const { log } = await run(
      spec,
      (_, res) => res.setHeader('content-type', 'application/json').end('[{"id":4711},{"id":7}]'),
      { disposable: true },
    );
    expect(log).toContain('GET /things/4711');
    expect(log.filter((line) => line.startsWith('DELETE')).length).toBeGreaterThan(0);
    expect(log.filter((line) => /^DELETE \/things\/(4711|7)$/.test(line))).toEqual([]);
  });

  it('leaves nothing behind that it can delete', async () => {
    const url = await listen(shopServer());
    await new Tester(shop, overHttp(url), { credentials, runs: 2 }).run();
    expect(await (await fetch(`${url}/books`)).json()).toEqual([]);
  });

  it('follows no redirect', async () => {
    const spec = await specOf({ '/a': { get: { responses: { 302: { description: 'Moved' } } } } });
    const report = await run(spec, (_, res) => res.writeHead(302, { location: '/b' }).end(), {
      skipChecks: ['method'],
    });
    expect([report.log, outcomes(report)]).toEqual([['GET /a'], ['passed']]);
  });

  it('has the values of fixtures and of the set-up', async () => {
    const spec = await specOf({ '/a/{id}': { parameters: id, put: ok, patch: ok } });
    const { log } = await run(spec, (_, res) => res.end(), {
      checks: ['status'],
      fixtures: { 'PUT /a/{id}': { path: { id: 41 } } },
      setUp: { 'PATCH /a/{id}': async () => ({ path: { id: 42 } }) },
    });
    expect(new Set(log)).toEqual(new Set(['PUT /a/41', 'PATCH /a/42']));
  });

  it('takes a header for the credential that it carries', async () => {
    const options = { operations: ['addBook'], headers: { Authorization: `Bearer ${credentials.staff}` } };
    expect((await run(shop, shopServer(), options)).first).toMatchObject({
      outcome: 'passed',
      inconclusive: 0,
    });
    expect((await run(shop, shopServer('any token accepted'), options)).first.failures).toMatchObject([
      { check: 'credentials' },
    ]);
    expect(
      JSON.stringify(await run(shop, shopServer('500 on an empty string'), { ...options, runs: 20 })),
    ).toContain('Bearer ***');
  });

  it('masks a key in the query', async () => {
    const { first } = await run(shop, shopServer('bad item in a stream'), {
      credentials,
      operations: ['streamStock'],
    });
    expect(first.failures[0].curl).toContain('?key=***');
    expect(JSON.stringify(first)).not.toContain('secret');
  });
});

describe('a server that does not finish', () => {
  it('may stream for ever', async () => {
    const spec = await specOf({
      '/a': { get: giving('text/event-stream', { schema: { type: 'integer' } }) },
    });
    const endless = (_, res) =>
      res.setHeader('content-type', 'text/event-stream').write('data: 1\n\ndata: "');
    expect(outcomes(await run(spec, endless, { skipChecks: ['method'] }))).toEqual(['passed']);
  });

  it('may not leave JSON unfinished', async () => {
    const spec = await specOf({ '/a': { get: giving('application/json', {}) } });
    const { first } = await run(
      spec,
      (_, res) => res.setHeader('content-type', 'application/json').write('['),
      { timeout: 300 },
    );
    expect(first.failures).toMatchObject([{ check: 'answer' }]);
  });

  it('is given up on after three hangs in a row', async () => {
    const spec = await specOf(Object.fromEntries([...'abcde'].map((name) => [`/${name}`, { get: ok }])));
    expect(outcomes(await run(spec, () => {}, { timeout: 300 }))).toEqual([
      'failed',
      'failed',
      'failed',
      'skipped',
      'skipped',
    ]);
  });
});

it.each([
  [{ fixture: {} }, 'no option "fixture"'],
  [{ checks: ['bodies'] }, 'no check "bodies"'],
  [{ operations: ['getBooks'] }, 'no operation "getBooks"'],
  [{ setUp: { nope: () => {} } }, 'no operation "nope"'],
  [{ credentials: { admin: 'x' } }, 'no security scheme "admin"'],
  [{ fixtures: { getBook: { path: { id: 1 } } } }, 'path of getBook called "id"'],
  [{ runs: 0 }, 'runs must be a whole number'],
])('refuses the options %j', (options, message) => {
  expect(() => new Tester(shop, overHttp('http://127.0.0.1'), options)).toThrow(message);
});

it('prints one cause once', async () => {
  const text = formatReport(
    await run(shop, shopServer('wrong type'), { credentials, operations: ['addBook', 'getBook'] }),
  );
  expect(text.match(/^FAILED/gm)).toHaveLength(1);
  expect(text).toContain('also in  getBook');
});

it.skipIf(process.platform === 'win32').each(['@it\'s $(echo no) `x` "q"', '-a\0\xff\n%s\\n\x1b[2J'])(
  'writes a curl line that a shell reads back as %j',
  (text) => {
    const body = Buffer.from(text, 'latin1');
    const line = curlOf('http://h', { method: 'POST', target: "/a?b='&c", headers: {}, body }, String);
    const curl = 'curl() { printf "%s " "$4"; if [ "$6" = @- ]; then cat; else printf %s "$6"; fi; }';
    expect(execFileSync('sh', ['-c', `${curl}; ${line}`]).toString('latin1')).toBe(
      `http://h/a?b='&c ${text}`,
    );
  },
);
