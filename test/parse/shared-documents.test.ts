import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSpec } from '../../src/entries/parse.js';
import { documentCases } from '../cases/cases.js';
import { hasShared, sharedPath } from '../shared-folder.js';
import { documentWith, folderWith } from './documents.js';

const jsonAt = (path: string) => JSON.parse(readFileSync(sharedPath(path), 'utf8'));

test('each case loads, or is refused with its word and location', async () => {
  for (const { name, document, refused } of documentCases) {
    const loading = loadSpec(join(folderWith({ 'api.json': document }), 'api.json'));
    if (refused) await expect(loading, name).rejects.toThrow(new RegExp(`api\\.json:\\d+:\\d+.*${refused}`));
    else expect((await loading).document.openapi, name).toBe('3.1.0');
  }
});

test.skipIf(!hasShared)('every self-contained schema of the JSON Schema Test Suite loads', async () => {
  const suite = 'corpus/json-schema-test-suite/draft2020-12';
  const refusals = new Set<string>();
  for (const file of readdirSync(sharedPath(suite)).filter((name) => name.endsWith('.json'))) {
    for (const { schema } of jsonAt(`${suite}/${file}`)) {
      const requestBody = { content: { 'application/json': { schema } } };
      await loadSpec(documentWith({ paths: { '/': { post: { requestBody } } } })).catch((error) => {
        const isRemote = JSON.stringify(schema).includes('localhost:1234');
        if (!isRemote) refusals.add(`${file}: ${error.message}`);
      });
    }
  }
  expect([...refusals]).toEqual([]);
});

test.skipIf(!hasShared).each(['netlify/swagger.yml', 'spotify/fixed-spotify-open-api.yml'])(
  'reading the normalised %s changes nothing',
  async (path) => {
    const spec = await loadSpec(sharedPath(`corpus/${path}`));
    expect(await loadSpec(spec.document)).toEqual(spec);
  },
);
