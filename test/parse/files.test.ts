import { symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { loadSpec } from '../../src/entries/parse.js';
import { readDocument } from '../../src/parse/read-document.js';
import { documentWith, folderWith, HEAD, ref } from './documents.js';

const documentIn = async (content: string | Uint8Array): Promise<any> =>
  (await loadSpec(join(folderWith({ api: content }), 'api'))).document;
const referringTo = ($ref: string) => documentWith({ components: { schemas: { Pet: { $ref } } } });

const YAML = 'openapi: 3.1\ninfo:\n  title: Café\n  version: 1.10\n';
const JSON_TEXT = '{\n"openapi": "3.1.0",\n"info": { "title": "Café", "version": 1.10 }\n}\n';

test.each<[string, (text: string) => string | Uint8Array]>([
  ['UTF-8', (text) => text],
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['UTF-16 LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 BE with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['a comment', (text) => `${text === YAML ? '#' : '//'} Pets\n${text}`],
])('a file saved with %s reads the same', async (_, save) => {
  for (const text of [YAML, JSON_TEXT]) {
    expect(await documentIn(save(text))).toEqual({
      openapi: '3.1.0',
      info: { title: 'Café', version: '1.10' },
      paths: {},
    });
  }
});

test('anchors and merge keys are written out, and keys and dates stay as written', async () => {
  const { components } = await documentIn(`${HEAD}components:
  schemas:
    A: &a { type: string, example: 2024-01-02, enum: [a, 1.10], minLength: 1 }
    B: { minLength: 2, <<: *a }
    C: { properties: { 1.10: *a, 010: *a } }
`);
  const { A, B, C } = components.schemas;
  expect(A).toEqual({ type: 'string', example: '2024-01-02', enum: ['a', '1.10'], minLength: 1 });
  expect(B).toEqual({ ...A, minLength: 2 });
  expect(C.properties).toEqual({ '1.10': A, '010': A });
  expect(C.properties['010'].enum).not.toBe(A.enum);
});

test.each([
  ['info:\n  title:\u00a0Pets\n  version: 1\n', /:2:9: .*no-break space/],
  ['schema:\n  type:\u00a0string\n', /:2:8: .*no-break space/],
  ['info:\n\u00a0\u00a0title: Pets\n', /:2:1: .*no-break space/],
  [`\`\`\`yaml\n${HEAD}\`\`\`\n`, /:1:1: .*code fence/],
])('text pasted from a page is refused with its cause: %j', async (text, message) => {
  await expect(documentIn(text)).rejects.toThrow(message);
});

test.each([
  ['x-a: [\n  1,\n]\nx-b: |\n  {\n  }\n', { 'x-a': [1], 'x-b': '{\n}\n' }],
  ['x-a: {\nb: "c\nd"\n}\nx-b: &b 1\nx-c: *b\n', { 'x-a': { b: 'c d' }, 'x-c': 1 }],
  ['x-a: it\u0092s\n', { 'x-a': 'it\u0092s' }],
])('YAML that most parsers take is read: %j', async (text, fields) => {
  expect(await documentIn(HEAD + text)).toMatchObject(fields);
});

test('locations stay right after a line that is indented too little, and an open quote is refused', async () => {
  await expect(documentIn(`${HEAD}x-a: [\n]\nsecurity: [5]`)).rejects.toThrow('api:5:12:');
  await expect(documentIn(`${HEAD}x-a: "b\nx-b: 1\nx-c: 2`)).rejects.toThrow(/api:4:1:.*still open/);
});

test('JSON with a key twice is refused, with both locations', async () => {
  await expect(documentIn('{"openapi":"3.1.0",\n"x-a":"\\\\",\n"x-a":2}')).rejects.toThrow(
    /api:3:1[^]*api:2:1/,
  );
});

test('many files, circular ones too, become one document', async () => {
  const folder = folderWith({
    'api.yaml': `${HEAD}paths: { /pets: { $ref: my paths/pets.yaml } }\ncomponents: { schemas: { Animal: { $ref: pet.yaml } } }`,
    'my paths/pets.yaml':
      'get: { description: { $ref: list.md }, responses: { 2xx: { $ref: "../shared.yaml#/Ok" } } }',
    'my paths/list.md': '# Pets: all',
    'shared.yaml': 'Ok: { description: Fine, content: { application/json: { schema: { $ref: pet.yaml } } } }',
    'pet.yaml': 'properties: { owner: { $ref: owner.json } }',
    'owner.json': { items: { $ref: './pet.yaml' } },
  });
  const { spec, files, warnings } = await readDocument(join(folder, 'api.yaml'));
  expect(spec.document.paths).toEqual({
    '/pets': {
      get: { description: '# Pets: all', responses: { '2XX': { $ref: '#/components/responses/Ok' } } },
    },
  });
  expect(spec.document.components).toEqual({
    schemas: { Animal: { properties: { owner: ref('owner') } }, owner: { items: ref('Animal') } },
    responses: { Ok: { description: 'Fine', content: { 'application/json': { schema: ref('Animal') } } } },
  });
  expect([files[0], files.length]).toEqual([join(folder, 'api.yaml'), 6]);
  expect(warnings.map((one) => one.code)).toEqual(['repaired-value']);
});

test.each([
  ['a loop', '$ref: api.json#/components/schemas/Pet', /ref-loop/],
  ['a syntax error', 'a: b: c', /pet\.yaml:1:\d+.*bad-syntax/],
  ['a bad escape', 'pattern: "\\d+"', /pet\.yaml:1:\d+[^]*Use single quotes/],
  ['a Windows path', 'title: "C:\\Users"', /pet\.yaml:1:\d+[^]*Use single quotes/],
  ['a missing file', '$ref: gone.yaml', /pet\.yaml:1:1.*no such file/],
])('%s in another file is an error', async (_, pet, message) => {
  const folder = folderWith({ 'api.json': referringTo('pet.yaml'), 'pet.yaml': pet });
  const error = await loadSpec(join(folder, 'api.json')).catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect(error.files).toContain(join(folder, 'pet.yaml'));
});

test.each(['../pet.json', 'link.json'])('%s, outside the root, is read only when allowed', async (path) => {
  const folder = folderWith({ 'in/api.json': referringTo(path), 'pet.json': { type: 'object' } });
  symlinkSync(join(folder, 'pet.json'), join(folder, 'in/link.json'));
  const entry = join(folder, 'in/api.json');
  await expect(loadSpec(entry)).rejects.toThrow('--allow-outside');
  for (const options of [{ allowOutside: true }, { root: folder }]) {
    expect((await loadSpec(entry, options)).document.components?.schemas).toEqual({
      Pet: { type: 'object' },
    });
  }
});

test('a URL is read, its references only when allowed, and never a local file', async () => {
  const local = pathToFileURL(join(folderWith({ 'pet.json': {} }), 'pet.json')).href;
  const served = { '/api': referringTo('pet'), '/pet': { type: 'object' }, '/local': referringTo(local) };
  const asked: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    asked.push(url);
    response.writeHead(url in served ? 200 : 404).end(JSON.stringify(served[url as '/api']));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const base = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const allowed = { allowRemote: true, allowOutside: true };

  await expect(loadSpec(`${base}/api`)).rejects.toThrow('--allow-remote');
  expect(asked).toEqual(['/api']);
  expect((await loadSpec(new URL(`${base}/api`), allowed)).document.components?.schemas?.Pet).toEqual({
    type: 'object',
  });
  await expect(loadSpec(`${base}/local`, allowed)).rejects.toThrow('may not refer to local files');
  await expect(loadSpec(`${base}/gone`)).rejects.toThrow('answered 404');
});
