import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { transformSync } from 'esbuild';
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { errorSchemasOf } from '../../src/emit/errors/error-schemas.js';
import { errorsFile } from '../../src/emit/errors/errors-file.js';
import { loadSpec } from '../../src/entries/parse.js';
import { hasShared, sharedPath } from '../shared-folder.js';

const invalid = {
  title: 'Bad Request',
  status: 400,
  detail: '2 values are invalid',
  errors: [
    { in: 'query', pointer: '/limit', message: 'is too big' },
    { in: 'body', pointer: '/name', message: 'is required' },
  ],
};
const problems = [
  invalid,
  { title: 'Unauthorized', status: 401 },
  { title: 'Not Found', status: 404, detail: 'No such pet' },
  { title: 'Internal Server Error', status: 500 },
];
const lines = ['query/limit is too big', 'body/name is required'];
const sentence = lines.join('; ');

const text = { type: 'string' };
const object = (properties: object, more = {}) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  ...more,
});
const json = (schema: unknown, type = 'application/json') => ({
  description: '',
  content: { [type]: { schema } },
});
const documentWith = (responses: object, schemas = {}): any => ({
  openapi: '3.1.0',
  paths: { '/a': { get: { responses: { 200: json(object({ fine: text })), ...responses } } } },
  components: { schemas },
});

function formatterOf(document: any) {
  const { code } = transformSync(errorsFile(document)!, { loader: 'ts', format: 'cjs' });
  const module = { exports: {} as any };
  new Function('module', code)(module);
  return (problem: object) => module.exports.formatError(problem, { request: { url: '/a?key=secret' } });
}

function faultsIn(document: any, schema: any, body: unknown) {
  const ajv = addFormats.default(
    new Ajv2020({ strict: false, logger: false, validateSchema: false, unicodeRegExp: false }),
  );
  // ajv would take an `$id` inside an example for that of a schema.
  const root = JSON.stringify({ allOf: [schema], components: { schemas: document.components.schemas } });
  const validate = ajv.compile(JSON.parse(root, (key, value) => (key === '$id' ? undefined : value)));
  return validate(body) ? [] : validate.errors;
}

const node = { $ref: '#/components/schemas/Node' };
const schemas = {
  Node: object(
    { message: text, cause: node, details: { type: 'array', items: node } },
    { required: ['message'] },
  ),
};

test.each([
  ['a message', object({ code: { type: 'integer' }, message: text }), { code: 400, message: sentence }],
  ['only a title', object({ type: text, title: text }), { type: 'bad_request', title: sentence }],
  [
    'a nested list',
    object({ errors: object({ body: { type: 'array', items: text } }) }),
    { errors: { body: lines } },
  ],
  [
    'a bare list',
    { type: 'array', items: object({ field: text, msg: text }) },
    [
      { field: 'query/limit', msg: lines[0] },
      { field: 'body/name', msg: lines[1] },
    ],
  ],
  [
    'a map',
    object({ errors: { additionalProperties: { type: 'array', items: text } } }),
    { errors: { 'query/limit': [lines[0]], 'body/name': [lines[1]] } },
  ],
  ['a string', text, sentence],
  [
    'a list that is about something else',
    object({
      error: object(
        { message: text, order: object({ issues: { type: 'array', items: text } }) },
        { required: [] },
      ),
    }),
    { error: { message: sentence } },
  ],
  [
    'enums',
    object({ ok: { const: false }, code: { enum: ['NOT_FOUND', 'INVALID_ARGUMENT'] }, detail: text }),
    { ok: false, code: 'INVALID_ARGUMENT', detail: sentence },
  ],
  [
    'allOf and oneOf',
    { allOf: [object({ status: text }), { oneOf: [object({ error: text }), object({ other: text })] }] },
    { status: '400', error: sentence },
  ],
  ['recursion', node, { message: invalid.detail, details: lines.map((message) => ({ message })) }],
  [
    'no place for text',
    object({ code: { type: 'integer', minimum: 1000 } }),
    { code: 1000, message: sentence },
  ],
  [
    'a closed object with no place for text',
    object({ code: { enum: [7] } }, { additionalProperties: false }),
    { code: 7 },
  ],
  [
    'formats, patterns and lengths',
    object({
      at: { ...text, format: 'date-time' },
      id: { ...text, format: 'uuid' },
      ref: { ...text, pattern: '^E\\d$', examples: ['E1'] },
      path: text,
      message: { ...text, maxLength: 11 },
    }),
    { at: expect.any(String), id: expect.any(String), ref: 'E1', path: '/a', message: 'query/limit' },
  ],
  [
    'names that look like code',
    object({ "a'\n*/`${x}": { const: '"; throw 1 //' }, message: text }),
    { "a'\n*/`${x}": '"; throw 1 //', message: sentence },
  ],
])('error responses fit a schema with %s', (_, schema, expected) => {
  const document = documentWith({ default: json(schema) }, schemas);
  const format = formatterOf(document);
  expect(format(invalid)).toEqual({ body: expected, contentType: 'application/json' });
  for (const problem of problems) expect(faultsIn(document, schema, format(problem).body)).toEqual([]);
});

test('a status with a schema of its own gets that one, and its media type', () => {
  const format = formatterOf(
    documentWith({
      400: json(object({ detail: text }), 'application/problem+json'),
      '4XX': json(object({ message: text })),
    }),
  );
  expect(format(invalid)).toEqual({ body: { detail: sentence }, contentType: 'application/problem+json' });
  expect(format(problems[2])).toEqual({ body: { message: 'No such pet' }, contentType: 'application/json' });
});

test.each([
  ['no error', {}],
  ['no body', { 404: { description: '' } }],
  ['any object', { 404: json({ type: 'object' }) }],
  ['no JSON', { 404: json(object({ message: text }), 'application/xml') }],
])('problems stay as they are where the document has %s', (_, responses) => {
  expect(errorsFile(documentWith(responses))).toBeUndefined();
});

describe.skipIf(!hasShared)('on public documents', () => {
  test.each(['museum', 'realworld', 'spotify', 'adyen', 'box', 'authentik', 'discord'])(
    'error responses fit %s, and name each bad value',
    async (name) => {
      const folder = sharedPath(`corpus/${name}`);
      const { document } = await loadSpec(join(folder, readdirSync(folder)[0]));
      const [general, ...special] = errorSchemasOf(document, () => true);
      const format = formatterOf(document);
      for (const problem of problems) {
        const { schema } = special.find(({ statuses }) => statuses.includes(problem.status)) ?? general;
        expect(faultsIn(document, schema, format(problem).body)).toEqual([]);
      }
      for (const line of lines) expect(JSON.stringify(format(invalid).body)).toContain(line);
    },
  );
});
