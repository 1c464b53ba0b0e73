import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { RULES } from '../../src/diff/index.js';
import { documentWith, integer, json, object, serve, string } from '../serve.js';
import { Project } from './project.js';

const apiOf = (limit: object, state: object = { enum: ['a'] }) =>
  documentWith({
    parameters: [{ name: 'limit', in: 'query', schema: limit }],
    requestBody: json(object({ tags: { type: 'array', items: object({ size: limit }) } })),
    responses: { 200: { description: '', ...json(object({ state })) } },
  });

function projectOf(old, now) {
  const project = new Project();
  project.write('old.json', old);
  project.write('new.json', now);
  return { project, diff: (...flags) => project.run('diff', 'old.json', 'new.json', ...flags) };
}

it('shows requests that a server of the old document takes, and one of the new refuses', async () => {
  const documents = [apiOf(integer), apiOf({ ...integer, maximum: 50 })];
  const { code, stdout } = await projectOf(documents[0], documents[1]).diff('--json');
  const { changes } = JSON.parse(stdout);
  expect([code, changes.map(({ rule, level }) => `${rule} ${level}`)]).toEqual([
    1,
    Array(2).fill('request-bound breaking'),
  ]);
  const servers = await Promise.all(
    documents.map((one) => serve(one, { handler: () => ({ status: 200, body: {} }) })),
  );
  for (const { request } of changes.map(({ witness }) => witness)) {
    const answers = await Promise.all(servers.map(({ send }) => send(request.url, { json: request.body })));
    expect(answers.map(({ status }) => status)).toEqual([200, 400]);
  }
});

it('prints text and Markdown, in which the document stays text, and lets a rule be turned off', async () => {
  const { project, diff } = projectOf(apiOf(integer), apiOf(integer, { enum: ['a', '```\u001b<b>'] }));
  expect((await diff()).stdout).toMatch(
    /^breaking: response 200 body state may now be .* \[response-enum\]\n {2}in POST \/x\n.*\n {4}HTTP 200\n/,
  );
  const { stdout } = await diff('--markdown');
  expect(stdout).toContain(': ```` response 200 body state may now be "```\\u001b<b>" ```` (response-enum)');
  expect(stdout).toContain('  ````http\n');
  expect(await diff('--ignore', 'response-enum')).toMatchObject({
    code: 0,
    stdout: 'No breaking changes.\n',
  });
  expect(await diff('--ignore', 'response-enun')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"response-enum"?'),
  });
  project.write('scaffold.config.json', { diff: { ignore: ['response-enum'] } });
  expect((await diff()).code).toBe(0);
});

it('exits with 1 for a change that it cannot judge', async () => {
  const { diff } = projectOf(apiOf({ ...string, pattern: '^aa*$' }), apiOf({ ...string, pattern: '^a+$' }));
  expect(await diff()).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^may break: .* must now match/),
  });
});

it('reads all the files of a split document from a git revision', async () => {
  const project = new Project();
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...args], {
      cwd: project.root,
      stdio: 'pipe',
    });
  project.write('api/openapi.json', apiOf({ $ref: '../limit.json' }));
  project.write('limit.json', integer);
  for (const args of [['init'], ['add', '.'], ['commit', '--no-gpg-sign', '-m', 'a']]) git(...args);
  const diff = (old) => project.run('diff', '--', old, 'api/openapi.json');
  expect((await diff('HEAD:api/openapi.json')).code).toBe(0);
  project.write('limit.json', { ...integer, minimum: 1 });
  expect(await diff('HEAD:api/openapi.json')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('limit=0'),
  });
  expect(await diff('HEAD:gone.json')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('HEAD has no such file'),
  });
  for (const name of ['nowhere', '--output=x'])
    expect(await diff(`${name}:api/openapi.json`)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(`no revision ${name}`),
    });
});

it('has each rule in the docs', () => {
  const page = readFileSync(new URL('../../docs/reference/diff.md', import.meta.url), 'utf8');
  expect(
    RULES.filter((rule) => ![rule, rule.replace(/^\w+-/, '')].some((name) => page.includes(`\`${name}\``))),
  ).toEqual([]);
});
