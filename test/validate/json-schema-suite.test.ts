import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { loadSpec } from '../../src/entries/parse.js';
import { createApi } from '../../src/entries/index.js';
import { hasShared, sharedPath } from '../shared-folder.js';
import { documentWith, json } from '../serve.js';

const folder = sharedPath('corpus/json-schema-test-suite/draft2020-12');

/** Tests that we fail, by file, with the reason. The suite fails when one starts to pass. */
const GAPS = {
  'format.json': {
    tests: /only an annotation by default/,
    count: 15,
    reason: 'OpenAPI users expect formats to be checked',
  },
};

async function verdictsOf(schema, tests) {
  const spec = await loadSpec(documentWith({ requestBody: { required: true, ...json(schema) } }));
  const api = createApi({ spec, handlers: { x: () => ({ status: 204 }) } });
  const request = {
    method: 'POST',
    url: '/x',
    headers: { 'content-type': 'application/json' },
    signal: new AbortController().signal,
  };
  return Promise.all(
    tests.map(
      async ({ data }) => (await api.handle({ ...request, body: Buffer.from(JSON.stringify(data)) })).status,
    ),
  );
}

it.skipIf(!hasShared)('passes the required tests of the JSON Schema Test Suite, draft 2020-12', async () => {
  let total = 0;
  const unexplained: string[] = [];
  const gaps = {};
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.json'))) {
    for (const { description, schema, tests } of JSON.parse(readFileSync(`${folder}/${file}`, 'utf8'))) {
      const verdicts = await verdictsOf(schema, tests).catch((error) => error);
      // These need a schema from the suite's own server.
      const remote = verdicts instanceof Error || file === 'vocabulary.json';
      if (remote && JSON.stringify(schema).includes('localhost:1234')) continue;
      for (const [index, test] of tests.entries()) {
        total++;
        if (verdicts[index] === (test.valid ? 204 : 400)) continue;
        if (GAPS[file]?.tests.test(test.description)) gaps[file] = (gaps[file] ?? 0) + 1;
        else unexplained.push(`${file}: ${description}: ${test.description}`);
      }
    }
  }
  expect(unexplained).toEqual([]);
  expect(gaps).toEqual(Object.fromEntries(Object.entries(GAPS).map(([file, { count }]) => [file, count])));
  const passed = total - Object.values(GAPS).reduce((sum, { count }) => sum + count, 0);
  console.log(`JSON Schema Test Suite: ${passed} of ${total}`);
  expect(total).toBeGreaterThan(1200);
  expect(passed / total).toBeGreaterThan(0.97);
});
