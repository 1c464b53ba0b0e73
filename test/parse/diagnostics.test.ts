import { readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { SEVERITIES } from '../../src/parse/diagnostic.js';
import { formatDiagnostics } from '../../src/parse/format-diagnostics.js';
import { DocumentError, loadSpec } from '../../src/entries/parse.js';
import { readDocument } from '../../src/parse/read-document.js';
import { documentWith, folderWith, HEAD, ref } from './documents.js';

const schema = (text: string) => `${HEAD}components:\n  schemas:\n    Pet: ${text}\n`;
const paths = (...lines: string[]) => `${HEAD}paths:\n${lines.map((line) => `  ${line}\n`).join('')}`;
const get = (fields = '') => `{ get: { ${fields}responses: { 204: { description: Done } } } }`;
const bomb = [...'bcdefghi'].map((name, at) => `x-${name}: &${name} [${`*${'abcdefgh'[at]},`.repeat(9)}]\n`);

const MISTAKES: Record<keyof typeof SEVERITIES, string | Uint8Array | undefined> = {
  'unreadable-file': undefined,
  'bad-encoding': Buffer.from(`${HEAD}x-note: café\n`, 'latin1'),
  'bad-syntax': '{\n  "openapi": "3.1.0"\n  "info": {}\n}',
  'duplicate-key': paths(`/pets: ${get()}`, '/pets: {}'),
  'too-complex': `${HEAD}x-a: &a [${'1,'.repeat(99)}]\n${bomb.join('')}`,
  'not-openapi': 'type: object\n',
  'unsupported-version': 'openapi: 4.0.0\n',
  'dangling-ref': schema('{ items: { $ref: "#/components/schemas/pet" } }'),
  'ref-loop': schema('{ allOf: [{ $ref: "#/components/schemas/Pet" }] }'),
  'remote-ref': schema('{ $ref: "https://example.invalid/pet.json" }'),
  'outside-ref': schema('{ $ref: ../pet.json }'),
  'bad-structure': paths('/pets: { get: list }'),
  'bad-parameter': paths(`/pets: ${get('parameters: [{ name: pet, in: body }], ')}`),
  'unplaced-path-parameter': paths(
    `/pets: ${get('parameters: [{ name: id, in: path, required: true, schema: {} }], ')}`,
  ),
  'ambiguous-route': paths(`/pets/{id}: ${get()}`, `/pets/{name}: ${get()}`),
  'unknown-security-scheme': `${HEAD}security: [{ key: [] }]\n`,
  'bad-security-scheme': `${HEAD}components: { securitySchemes: { key: { type: apiKey, in: header } } }\n`,
  'lenient-syntax': '{ "openapi": "3.1.0", "info": { "title": "Pets", "version": "1", } }',
  'repeated-key': schema('{ type: string, type: string }'),
  'repaired-value': schema('{ type: int }'),
  'dropped-value': schema('{ minLength: short }'),
  'unknown-keyword': schema('{ maxlength: 3 }'),
  'unenforced-keyword': schema('{ pattern: "a++" }'),
  'unsatisfiable-schema': schema('{ type: number, enum: [draft] }'),
  'closed-inheritance': schema('{ allOf: [{ properties: { a: {} } }], additionalProperties: false }'),
  'bad-default': schema('{ type: integer, default: many }'),
  'bad-example': schema('{ type: integer, example: many }'),
  'ignored-ref': `${HEAD}components: { examples: { cat: { $ref: cat.json } } }\n`,
  'missing-field': `${HEAD}externalDocs: { description: More }\n`,
  'unknown-field': paths(`/pets: ${get('securty: [], ')}`),
  'invalid-field': `${HEAD}components: { schemas: { Page«Pet»: {} } }\n`,
  'undeclared-path-parameter': paths(`/pets/{id}: ${get()}`),
  'ignored-path-parameter': paths(`/pets/:id: ${get()}`),
  'duplicate-operation-id': paths(
    `/cats: ${get('operationId: list, ')}`,
    `/dogs: ${get('operationId: list, ')}`,
  ),
  'labelled-path': paths(`/pets#old: ${get()}`),
};

const diagnosticsOf = (source: string | object) =>
  readDocument(source).then(
    (result) => result.warnings,
    (error: DocumentError) => error.diagnostics,
  );

test.each(Object.entries(MISTAKES))('%s says what, where and how to fix it', async (code, content) => {
  const folder = folderWith(content === undefined ? {} : { api: content });
  const found = (await diagnosticsOf(join(folder, 'api'))).filter((one) => one.code === code);
  expect(found).toHaveLength(1);
  expect(formatDiagnostics(found).replaceAll(folder + sep, '')).toMatchSnapshot();
});

test('the docs list every code with its severity', () => {
  const page = readFileSync(new URL('../../docs/reference/diagnostics.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `([a-z-]+)` +\| (error|warning) /gm)].map((row) => row.slice(1));
  expect(Object.fromEntries(rows)).toEqual(SEVERITIES);
});

test('all errors are reported in one run', async () => {
  const parameters = [{ name: 'id', in: 'nowhere' }, { $ref: '#/gone' }];
  const document = documentWith({ paths: { '/a': { get: { parameters, security: [{ key: [] }] } } } });
  const error = await loadSpec(document).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(DocumentError);
  expect(error.message.match(/(?<=\[)[a-z-]+(?=\]$)/gm).sort()).toEqual(['bad-parameter', 'dangling-ref']);
});

test('500 warnings alike take three lines, and strict makes them errors', async () => {
  const schemas = Object.fromEntries(Array.from({ length: 500 }, (_, at) => [`S${at}`, { colour: at }]));
  const document = documentWith({ components: { schemas } });
  const warnings = await diagnosticsOf(document);
  expect(warnings).toHaveLength(500);
  expect(formatDiagnostics(warnings).split('\n')).toHaveLength(3);
  await expect(loadSpec(document, { strict: true })).rejects.toThrow('error: "colour"');
});

test('a minified line is clipped round the caret, and control characters are escaped', async () => {
  const document = documentWith({
    'x-pad': 'x'.repeat(5000),
    components: { schemas: { A: ref('\u001b[2J') } },
  });
  const text = formatDiagnostics(await diagnosticsOf(join(folderWith({ 'a.json': document }), 'a.json')));
  const [, source, caret] = text.split('\n');
  expect(text).not.toContain('\u001b');
  expect(source.length).toBeLessThan(140);
  expect(source.slice(caret.indexOf('^'))).toMatch(/^"\$ref"/);
});

test('the fix for a type that stands for a format keeps the format', async () => {
  const [{ fix }] = await diagnosticsOf(documentWith({ components: { schemas: { A: { type: 'date' } } } }));
  expect(fix).toBe('Write "string" with "format": "date".');
});
