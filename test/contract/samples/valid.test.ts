import { readdirSync, readFileSync } from 'node:fs';
import { fullFormats } from 'ajv-formats/dist/formats.js';
import { describe, expect, it } from 'vitest';
import { NoSample } from '../../../src/contract/samples/samples.js';
import { arrayOf, documentWith, integer, object, ref, string } from '../../serve.js';
import { hasShared, sharedPath } from '../../shared-folder.js';
import { sampling, samplingBody, take } from './sampling.js';

const text = (more) => ({ ...string, ...more });
const schemas = {
  Node: object(
    { next: { anyOf: [ref('Node'), string] }, children: arrayOf(ref('Node')) },
    { required: ['next'] },
  ),
  Endless: object({ next: ref('Endless') }, { required: ['next'] }),
  Cat: object({ kind: string, lives: integer }, { required: ['kind', 'lives'] }),
  Dog: object({ kind: string, bark: string }, { required: ['kind', 'bark'] }),
};
const pet = { oneOf: [ref('Cat'), ref('Dog')], discriminator: { propertyName: 'kind' } };

async function requestsOf(made, count) {
  const { samples, operation, send } = await made;
  const requests = [...take(samples.requests(operation), count)] as any[];
  for (const { values } of requests) expect(await send(values), JSON.stringify(values)).toBe(204);
  return requests;
}
const bodiesOf = async (schema, count = 15, options = {}) =>
  (await requestsOf(samplingBody(schema, { schemas, ...options }), count)).map(({ values }) => values.body);

describe('valid requests', () => {
  it.each([
    { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 0.001 },
    { type: 'number', multipleOf: 0.01, minimum: 19.985, maximum: 20.5 },
    { allOf: [integer, { multipleOf: 6 }, { multipleOf: 2.5 }, { exclusiveMinimum: 1000 }] },
    { ...integer, format: 'uint8' },
    text({ minLength: 300, maxLength: 300 }),
    text({ pattern: '^[A-Z]{2}\\d{4}$' }),
    text({ pattern: '\\d{3}', minLength: 20 }),
    text({ pattern: '^[a-f0-9]+$', minLength: 64, maxLength: 64 }),
    text({ pattern: '^(?=.*[A-Z])(?=.*\\d)(?=.*[#%])\\S{12,}$' }),
    text({ pattern: '^(?!un)\\b(\\d{2})-\\1$' }),
    text({ pattern: '^\\p{Script=Greek}+?$' }),
    text({ pattern: '^[\\w-.]+\\:\\d$' }),
    text({ pattern: '@corp\\.test$', format: 'email' }),
    text({ pattern: '^https://hooks\\.', format: 'uri' }),
    text({ format: 'email', maxLength: 12 }),
    arrayOf(integer, { minItems: 30, uniqueItems: true }),
    arrayOf({ enum: [1, 2, 3] }, { minItems: 3, uniqueItems: true }),
    arrayOf(object({ id: integer }), { minItems: 3, uniqueItems: true }),
    arrayOf(integer, { contains: { minimum: 50 }, minContains: 2, maxContains: 2, minItems: 4 }),
    { type: 'array', prefixItems: [string, integer], items: false, minItems: 2 },
    {
      type: 'object',
      minProperties: 3,
      propertyNames: { pattern: '^x-\\d$' },
      additionalProperties: integer,
    },
    {
      type: 'object',
      minProperties: 1,
      patternProperties: { '^\\d+$': string },
      additionalProperties: false,
    },
    object({ a: string, b: string, c: string }, { minProperties: 1, maxProperties: 1 }),
    object({ a: string, b: integer }, { required: ['a'], dependentRequired: { a: ['b'] } }),
    object({ a: string }, { required: ['a'], dependentSchemas: { a: { required: ['b'] } } }),
    object(
      { a: integer },
      {
        required: ['a'],
        if: { properties: { a: { const: 1 } } },
        then: { required: ['b'] },
        else: { required: ['c'] },
      },
    ),
    object({ a: string, b: string }, { oneOf: [{ required: ['a'] }, { required: ['b'] }] }),
    { oneOf: [object({ a: string }), object({ b: string })] },
    { oneOf: [integer, { type: 'number', minimum: 0 }] },
    { ...integer, not: { minimum: -5 } },
    { allOf: [ref('Cat')], unevaluatedProperties: false },
    JSON.parse('{"type":"object","required":["__proto__","constructor"]}'),
    pet,
    ref('Node'),
  ])('are made for %j', async (schema) => {
    expect((await bodiesOf(schema)).length).toBeGreaterThan(0);
  });

  it('are made in every format that is checked', async () => {
    const formats = [...Object.keys(fullFormats), 'base64url'];
    const schema = object(Object.fromEntries(formats.map((format) => [format, text({ format })])), {
      required: formats,
    });
    expect(await bodiesOf(schema, 2)).toHaveLength(2);
  });

  it.each([
    [{ ...integer, minimum: -3, maximum: 100 }, [-3, -1, 0, 100]],
    [{ ...integer, format: 'int32' }, [2 ** 31 - 1, -(2 ** 31)]],
    [
      { type: ['string', 'null'], maxLength: 40 },
      ['', null, expect.stringMatching(/^.{40}$/), expect.stringMatching(/[^ -~]/)],
    ],
    [{ enum: ['a', 'b', 'c'] }, ['a', 'b', 'c']],
    [arrayOf({ const: 1 }, { maxItems: 4 }), [[], [1, 1, 1, 1]]],
    [object({ deep: object({ n: { ...integer, maximum: 7 } }) }), [{}, { deep: { n: 7 } }]],
    [pet, [expect.objectContaining({ kind: 'Cat' }), expect.objectContaining({ kind: 'Dog' })]],
  ])('reach the boundaries of %j', async (schema, wanted) => {
    const requests = await requestsOf(samplingBody(schema, { schemas }), 20);
    const bodies = requests.filter(({ kind }) => kind === 'boundary').map(({ values }) => values.body);
    expect(bodies).toEqual(expect.arrayContaining(wanted));
  });

  it('start with the valid examples, without their read-only members', async () => {
    const schema = object({ id: { ...integer, readOnly: true }, name: string });
    const examples = { wrong: { value: { name: 5 } }, right: { value: { id: 1, name: 'Rex' } } };
    const parameters = [{ name: 'limit', in: 'query', schema: integer, example: 25 }];
    const requestBody = { content: { 'application/json': { schema, examples } } };
    const [first, second] = await requestsOf(sampling(documentWith({ parameters, requestBody })), 2);
    const values = { query: { limit: 25 }, body: { name: 'Rex' }, contentType: 'application/json' };
    expect([first, second]).toEqual([
      { kind: 'example', values },
      { kind: 'boundary', values: {} },
    ]);
  });

  it('survive the wire in every location and media type', async () => {
    const list = arrayOf(string);
    const parameters = [
      { name: 'id', in: 'path', required: true, schema: string, example: 'mine' },
      { name: 'tags', in: 'query', required: true, schema: list, style: 'pipeDelimited', explode: false },
      { name: 'filter', in: 'query', schema: object({ list }), style: 'deepObject' },
      { name: 'X-List', in: 'header', schema: list },
      { name: 'session', in: 'cookie', required: true, schema: string },
    ];
    const file = text({ format: 'binary' });
    const content = {
      'multipart/form-data': {
        schema: object({ file, list }, { required: ['file'] }),
        encoding: { file: { contentType: 'image/*' } },
      },
      'application/x-www-form-urlencoded': { schema: object({ list, n: integer }, { required: ['list'] }) },
      'application/x-ndjson': { schema: integer },
      'text/plain': { schema: string },
      'image/png': {},
    };
    const document = documentWith(
      { parameters, requestBody: { required: true, content } },
      { path: '/x/{id}' },
    );
    document.paths['/x/mine'] = { post: { operationId: 'x2', responses: { 204: { description: '' } } } };
    const requests = await requestsOf(sampling(document), 200);
    expect(new Set(requests.map(({ values }) => values.contentType))).toEqual(new Set(Object.keys(content)));
    expect(requests[0].values.body.file).toMatchObject({ name: 'sample.png', type: 'image/png' });
    expect(requests.at(-1).kind).toBe('random');
  });

  it('end when there are no more, and depend on the seed alone', async () => {
    expect(await bodiesOf({ type: 'boolean' })).toEqual([true, false]);
    const [a, b, c] = await Promise.all([1, 1, 2].map((seed) => bodiesOf(integer, 12, { seed })));
    expect(a).toEqual(b);
    expect(a).not.toEqual(c);
  });

  it("honour the user's formats and keywords", async () => {
    const options = { formats: { sku: /^SKU\d$/ }, keywords: { 'x-even': (value) => value % 2 === 0 } };
    const schema = object(
      { sku: text({ format: 'sku', example: 'SKU1' }), n: { ...integer, 'x-even': true } },
      { required: ['sku', 'n'] },
    );
    expect((await bodiesOf(schema, 3, options))[0]).toEqual({ sku: 'SKU1', n: 2 });
  });

  it.each([
    [
      object(
        { a: object({ b: { ...integer, minimum: 2, maximum: 1 } }, { required: ['b'] }) },
        { required: ['a'] },
      ),
      '/a/b',
    ],
    [ref('Endless'), '/next'],
  ])('say where there is none: %j', async (schema, where) => {
    const error = await bodiesOf(schema).catch((error) => error);
    expect(error).toBeInstanceOf(NoSample);
    expect(error.message).toContain(`body of x: nothing was found that meets the schema of ${where}`);
  });

  it.skipIf(!hasShared)(
    'are made for each schema of the JSON Schema Test Suite that has a valid value',
    async () => {
      const folder = sharedPath('corpus/json-schema-test-suite/draft2020-12');
      const missed: string[] = [];
      let total = 0;
      for (const file of readdirSync(folder).filter((name) => name.endsWith('.json'))) {
        for (const { description, schema, tests } of JSON.parse(readFileSync(`${folder}/${file}`, 'utf8'))) {
          if (!tests.some(({ valid }) => valid) || JSON.stringify(schema).includes('localhost:1234'))
            continue;
          total++;
          await requestsOf(samplingBody(schema), 5).catch((error) =>
            missed.push(`${description}: ${error.message}`),
          );
        }
      }
      expect(missed).toEqual([]);
      expect(total).toBeGreaterThan(250);
    },
    60_000,
  );
});
