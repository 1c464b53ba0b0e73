import { expect, it } from 'vitest';
import { readDocument } from '../../src/parse/read-document.js';
import { documentWith } from '../serve.js';

const components = { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } };

it.each([
  [{ security: null }, {}, ['dropped-value']],
  [{}, { security: null }, ['dropped-value']],
  [{ security: [{ key: null }] }, {}, ['repaired-value']],
  [{ security: [] }, { security: [{ key: [] }] }, []],
])('reports security with nothing under it: %j %j', async (operation, root, codes) => {
  const { warnings } = await readDocument(documentWith(operation, { components, ...root }));
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

it.each([
  ['Counts.\nsecurity:\n  - key: []\n', ['dropped-value']],
  ['Counts. security:\n  - key:\n    - read\n', ['dropped-value']],
  ['Counts.\nsecurity: [{ key: [] }]\n', ['dropped-value']],
  ['Write:\n```\nsecurity:\n  - key: []\n```', []],
  ['On security:\n- keys: keep them secret', []],
])('reports security that the description %j has swallowed', async (description, codes) => {
  const { warnings } = await readDocument(documentWith({ description }, { components }));
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

it.each([{ scopes: ['write'] }, [{ write: 'May write' }], [['write']], ['read', null]].map((one) => [one]))(
  'refuses the scopes %j, which it could only leave out',
  async (key) => {
    await expect(readDocument(documentWith({ security: [{ key }] }, { components }))).rejects.toThrow(
      'A scope must be a name',
    );
  },
);
