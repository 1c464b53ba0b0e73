import { describe, expect, it } from 'vitest';
import { arrayOf, documentWith, integer, object, ref, string } from '../../serve.js';
import { sampling, samplingBody } from './sampling.js';

async function brokenBy(made) {
  const { samples, operation, send } = await made;
  const [{ values }] = samples.requests(operation);
  const requests = [...samples.invalidRequests(operation, values)];
  for (const request of requests) expect(await send(request.values), JSON.stringify(request)).toBe(400);
  return requests;
}
const names = (requests) => [...new Set(requests.map((one) => `${one.in} ${one.pointer} ${one.keyword}`))];

describe('invalid requests', () => {
  it.each([
    ['maximum', { ...integer, maximum: 100 }, 101],
    ['maximum', { ...integer, maximum: 100, multipleOf: 5 }, 105],
    ['minimum', { ...integer, minimum: 1 }, 0],
    ['exclusiveMinimum', { type: 'number', exclusiveMinimum: 0 }, 0],
    ['exclusiveMaximum', { ...integer, exclusiveMaximum: 9 }, 9],
    ['multipleOf', { ...integer, multipleOf: 5 }, 1],
    ['format', { ...integer, format: 'int32' }, 2 ** 31],
    ['format', { ...string, format: 'uuid' }, 'not a uuid'],
    ['minLength', { ...string, minLength: 1 }, ''],
    ['maxLength', { ...string, maxLength: 3, pattern: '^\\d+$' }, expect.stringMatching(/^\d{4}$/)],
    ['pattern', { ...string, minLength: 5, pattern: '^[a-z]+$' }, '!aple'],
    ['enum', { enum: ['a', 'b'] }, 'unlisted'],
    ['const', { const: 3 }, 4],
    ['minItems', arrayOf(integer, { minItems: 2 }), [1]],
    ['maxItems', arrayOf(integer, { maxItems: 2, uniqueItems: true }), [1, 2, 0]],
    ['uniqueItems', arrayOf(integer, { uniqueItems: true }), [1, 1]],
    ['contains', arrayOf(integer, { contains: { const: 7 } }), []],
    ['maxContains', arrayOf(integer, { contains: { const: 7 }, maxContains: 1 }), [7, 7]],
    ['items', { type: 'array', prefixItems: [integer], items: false }, [1, 'maple']],
    ['minProperties', { type: 'object', minProperties: 1 }, {}],
    ['maxProperties', object({ a: integer, b: integer }, { maxProperties: 1 }), { a: 1, b: 1 }],
    ['dependentRequired', object({ a: integer }, { dependentRequired: { a: ['b'] } }), { a: 1 }],
    ['additionalProperties', object({}, { additionalProperties: false }), { undeclaredProperty: 'text' }],
    ['propertyNames', { type: 'object', propertyNames: { maxLength: 3 } }, { unlisted: 'maple' }],
    ['not', { ...integer, not: { const: 13 } }, 13],
    [
      'oneOf',
      {
        oneOf: [
          { ...integer, minimum: 5 },
          { ...integer, maximum: 6 },
        ],
      },
      5,
    ],
  ])('break %s alone in %j', async (keyword, schema, body) => {
    const requests = await brokenBy(samplingBody(schema));
    expect(requests.find((one) => one.keyword === keyword)?.values.body).toEqual(body);
  });

  it('reach optional parts and every branch, shallow ones first, and end in recursion', async () => {
    const either = { anyOf: [{ ...string, minLength: 2 }, object({ n: { ...integer, maximum: 5 } })] };
    const schemas = { Node: object({ list: arrayOf(either), next: ref('Node') }) };
    const requests = await brokenBy(samplingBody(ref('Node'), { schemas }));
    expect(names(requests)).toEqual(
      expect.arrayContaining(['body  required', 'body /list/0 minLength', 'body /next/list/0/n maximum']),
    );
    const depths = requests.map(({ pointer }) => pointer.split('/').length);
    expect(depths).toEqual(depths.toSorted());
    expect(requests.find(({ keyword }) => keyword === 'maximum').broken).toBe('above the maximum of 5');
  });

  it('are only those that stay invalid as text', async () => {
    const parameters = [
      { name: 'id', in: 'path', required: true, schema: { ...string, minLength: 1 } },
      { name: 'q', in: 'query', required: true, schema: string },
      { name: 'tags', in: 'query', schema: arrayOf(string, { minItems: 1 }) },
      { name: 'X-Count', in: 'header', schema: { ...integer, minimum: 0 } },
      { name: 'mode', in: 'cookie', schema: { ...string, enum: ['a'] } },
    ];
    const requests = await brokenBy(sampling(documentWith({ parameters }, { path: '/x/{id}' })));
    expect(names(requests).sort()).toEqual([
      'cookie /mode enum',
      'header /x-count minimum',
      'header /x-count type',
      'query /q required',
    ]);
  });

  it('are made for a multipart body', async () => {
    const schema = object({ file: { ...string, format: 'binary' }, n: integer }, { required: ['file'] });
    const requestBody = { content: { 'multipart/form-data': { schema } } };
    const requests = await brokenBy(sampling(documentWith({ requestBody })));
    expect(names(requests)).toEqual(['body /file required', 'body /n type']);
  });
});

it('shrinks a request to the simplest valid one that still fails', async () => {
  const parameters = [{ name: 'q', in: 'query', schema: string }];
  const schema = object(
    { name: { ...string, minLength: 2 }, sizes: arrayOf(integer), note: string },
    { required: ['name'] },
  );
  const { samples, operation } = await sampling(
    documentWith({ parameters, requestBody: { content: { 'application/json': { schema } } } }),
  );
  const fails = (values) => values.body?.sizes?.some((size) => size >= 37);
  let values: any = { query: { q: 'a' }, body: { name: 'a long name', sizes: [3, 900, 5], note: 'b' } };
  for (let next = values; next; next = [...samples.simpler(operation, values)].find(fails)) values = next;
  expect(values).toEqual({
    body: { name: expect.stringMatching(/^..$/), sizes: [37] },
    contentType: 'application/json',
  });
  expect(samples.accepts(operation, values)).toBe(true);
  expect(samples.accepts(operation, { body: { name: 'a' } })).toBe(false);
});
