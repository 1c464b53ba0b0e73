import { expect, it } from 'vitest';
import { folderWith, linkDependencies, run } from '../../cli/init/project-fixture.js';

const suite = `
import { createApi, NotFound } from 'openapi-scaffold';
import { loadSpec } from 'openapi-scaffold/parse';
import { contractSuite } from 'openapi-scaffold/vitest';

const path = (operationId) => ['/' + operationId, { get: { operationId, responses: { 204: { description: 'OK' } } } }];
const paths = Object.fromEntries(['good', 'bad', 'missing', 'stub'].map(path));
const handlers = {
  good: () => ({ status: 204 }),
  bad: () => ({ status: 200 }),
  missing: () => { throw new NotFound(); },
};
contractSuite(createApi({ spec: await loadSpec({ openapi: '3.1.0', info: { title: 'T', version: '1' }, paths }), handlers }));
`;

it('makes a test that passes, fails, is skipped or is a todo for each operation', async () => {
  const dir = folderWith({ 'contract.test.mjs': suite });
  linkDependencies(dir);
  const { code, stdout } = await run(dir, process.execPath, [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--reporter=json',
  ]);
  const results = JSON.parse(stdout.slice(stdout.indexOf('{"num'))).testResults[0].assertionResults;
  expect(code).toBe(1);
  expect(results.map(({ title, status }) => `${title} ${status}`)).toEqual([
    'good (GET /good) passed',
    'bad (GET /bad) failed',
    'missing (GET /missing) skipped',
    'stub (GET /stub) todo',
  ]);
  expect(results[1].failureMessages[0]).toContain('curl -i http://localhost:3000/bad');
});
