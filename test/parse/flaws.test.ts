import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadSpec } from '../../src/entries/parse.js';
import { readDocument } from '../../src/parse/read-document.js';
import { documentWith, integer, json, object, ref, serve, string } from '../serve.js';
import { folderWith } from './documents.js';

const inPath = (name, schema: object = string) => ({ name, in: 'path', required: true, schema });
const uuid = { ...string, format: 'uuid' };
const Book = object({ title: string });

describe('templates that match the same requests', () => {
  const get = (name, schema) => [
    `/files/{${name}}`,
    {
      get: {
        operationId: name,
        parameters: [inPath(name, schema)],
        responses: { 200: { description: '', ...json({ const: name }) } },
      },
    },
  ];
  const schemas = { name: string, twin: string, id: uuid, number: integer, word: { enum: ['7', 'all'] } };
  const document = documentWith({});
  document.paths = Object.fromEntries(Object.entries(schemas).map(([name, schema]) => get(name, schema)));

  it.each([
    ['a.txt', 'name'],
    ['6f1c2a5e-0b1d-4c3e-9a7f-2d4b6c8e0a1f', 'id'],
    ['12', 'number'],
    ['7', 'word'],
  ])('give %s to the narrowest that takes it, else the first', async (last, id) => {
    const handler = ({ context }) => ({ status: 200, body: context.operation.id });
    const { send } = await serve(document, { handler });
    expect((await send(`/files/${last}`, { method: 'GET' })).body).toBe(id);
  });

  it('are refused under strict', async () => {
    await expect(loadSpec(document, { strict: true })).rejects.toThrow('match the same requests');
  });
});

it.each([
  ['/a/{petId}', ['id'], ['petId']],
  ['/a/{shopId}/{petId}', ['petid', 'shopid'], ['petId', 'shopId']],
  ['/a/{id}', ['id', 'shelf'], ['id']],
  ['/a', ['shelf'], []],
])('in %s, the path parameters %j are read as %j', async (path, written, names) => {
  const parameters = written.map((name) => inPath(name, integer));
  const { spec, warnings } = await readDocument(documentWith({ parameters }, { path }));
  expect(spec.document.paths![path].post!.parameters).toEqual(names.map((name) => inPath(name, integer)));
  expect(new Set(warnings.map(({ code }) => code))).toEqual(new Set(['unplaced-path-parameter']));
});

it('a part of a split document may refer to the components of the main file', async () => {
  const folder = folderWith({
    'api.json': {
      ...documentWith({}, { components: { schemas: { Book } } }),
      paths: { '/x': { $ref: 'x.json' } },
    },
    'x.json': { get: { responses: { 200: { description: '', ...json(ref('Book')) } } } },
  });
  const { spec, warnings } = await readDocument(join(folder, 'api.json'));
  expect(spec.document.paths!['/x'].get!.responses![200]).toMatchObject(json(ref('Book')));
  expect(warnings).toMatchObject([{ code: 'repaired-value', file: join(folder, 'x.json') }]);
});

describe('a $ref to the wrong kind of component', () => {
  const at = (place) => ({ $ref: `#/${place}` });
  const components = {
    schemas: { Book, Misfiled: { required: true, ...json(Book) } },
    responses: { Found: { description: '', ...json(Book) } },
    requestBodies: { Draft: json(Book) },
  };

  it.each([
    ref('Book'),
    ref('Misfiled'),
    at('components/requestBodies/Book'),
    json(at('definitions/Book')),
    json(at('components/responses/Found')),
    json(at('components/requestBodies/Draft')),
  ])('is read as it was meant in the body %j', async (requestBody) => {
    const document = documentWith({ requestBody }, { components });
    const { send } = await serve(document);
    expect((await send('/x', { json: { title: 1 } })).errors).toEqual(['body /title: must be a string']);
    const { warnings } = await readDocument(document);
    expect(warnings).toContainEqual(
      expect.objectContaining({ pointer: expect.stringMatching(/^\/paths.*\$ref$/) }),
    );
  });

  it('is read as a JSON response, or the schema of a header', async () => {
    const responses = { 200: ref('Book'), 201: { description: '', headers: { 'x-book': ref('Book') } } };
    const { spec } = await readDocument(documentWith({ responses }, { components }));
    expect(spec.document.paths!['/x'].post!.responses).toMatchObject({
      200: json(ref('Book')),
      201: { headers: { 'x-book': { schema: ref('Book') } } },
    });
  });

  it('is refused where the meaning is not clear', async () => {
    const document = documentWith({ parameters: [ref('Book')] }, { components });
    await expect(readDocument(document)).rejects.toThrow('not one of the parameters');
  });
});

it('warns where an operation leaves the security of its own document behind', async () => {
  const folder = folderWith({
    'api.json': { ...documentWith({}), paths: { '/x': { $ref: 'admin.json#/paths/~1x' } } },
    'admin.json': documentWith({}, { security: [{ key: [] }] }),
  });
  const { warnings } = await readDocument(join(folder, 'api.json'));
  expect(warnings).toMatchObject([{ message: expect.stringContaining('the operation is open') }]);
});
