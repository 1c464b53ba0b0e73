import { describe, expect, it } from 'vitest';
import { arrayOf, integer, object, ref, serveSchema, string } from '../serve.js';

/** What the handler got, or the errors. */
async function check(schema, value, options = {}) {
  const { send, seen } = await serveSchema(schema, options);
  const raw = value instanceof Buffer && { body: value, headers: { 'content-type': 'application/json' } };
  const response = await send('/x', raw || { json: value });
  expect([204, 400]).toContain(response.status);
  return response.errors ?? seen[0].body;
}

describe('messages', () => {
  it.each([
    [{ type: 'string', enum: ['a', 'b'] }, 'c', [': must be one of "a", "b"']],
    [{ type: 'string', enum: ['a', 'b'] }, 1, [': must be a string']],
    [{ enum: [{ a: 1 }] }, { valueOf: 1 }, [': must be {"a":1}']],
    [
      { type: 'string', minLength: 3, pattern: '^a' },
      'zz',
      [': must have at least 3 characters', ': must match the pattern ^a'],
    ],
    [object({}, { additionalProperties: false }), { 'a/b': 1 }, ['/a~1b: is not allowed']],
    [object({}, { required: ['constructor'] }), {}, ['/constructor: is required']],
    [{ dependentRequired: { a: ['b'] } }, { a: 1 }, ['/b: is required when a is given']],
    [{ propertyNames: { maxLength: 1 } }, { ab: 1 }, ['/ab: has a name that must have at most 1 character']],
    [
      { uniqueItems: true },
      [{ a: 1, b: 2 }, 1, { b: 2, a: 1 }],
      [': must not have equal items, but items 0 and 2 are equal'],
    ],
    [{ anyOf: [string, integer] }, [], [': must be a string or an integer']],
    [{ anyOf: [object({ n: integer }), { type: 'null' }] }, { n: 'a' }, ['/n: must be an integer']],
    [
      { oneOf: [object({ k: { const: 'a' } }), object({ k: { const: 'b' }, n: integer })] },
      { k: 'b', n: '' },
      ['/n: must be an integer'],
    ],
    [
      { oneOf: [object({ k: { const: 'a' } }), object({ k: { const: 'b' } })] },
      { k: 'c' },
      ['/k: must be "a" or "b"'],
    ],
    [{ oneOf: [integer, { minimum: 0 }] }, 1, [': must match only one alternative, but matches several']],
    [{ multipleOf: 0.01 }, 0.001, [': must be a multiple of 0.01']],
    [{ format: 'uint8' }, 256, [': must be an integer from 0 to 255']],
    [
      { format: 'date-time' },
      '2024-01-01T12:00:60Z',
      [': must be a date and time such as 2024-02-29T09:30:00Z'],
    ],
    [{ format: 'time' }, '09:30:00', [': must be a time such as 09:30:00Z']],
    [{ format: 'uri' }, '/a', [': must be a URI']],
    [{ format: 'byte' }, 'AAAA\n!', [': must be base64']],
    [{ format: 'date' }, '2023-02-29', [': must be a date such as 2024-02-29']],
  ])('%j says why it refuses %j', async (schema, value, messages) => {
    expect(await check(schema, value)).toEqual(messages.map((message) => `body ${message}`));
  });

  it('never echoes a value', async () => {
    const { send } = await serveSchema(
      object({ a: { enum: ['x'] }, b: { pattern: '^x' }, c: { format: 'uuid' }, d: integer }),
    );
    const invalid = await send('/x', { json: { a: 's3cret', b: 's3cret', c: 's3cret', d: 's3cret' } });
    const broken = await send('/x', { body: '{"a":s3cret', headers: { 'content-type': 'application/json' } });
    expect([invalid.errors.length, broken.errors.length]).toEqual([4, 1]);
    expect(invalid.text + broken.text).not.toContain('s3cret');
  });
});

it.each([
  [{ multipleOf: 0.01 }, 1234567.89],
  [{ multipleOf: 1e-8 }, 0.00000003],
  [{ pattern: '^[\\w\\_\\:]+$' }, 'a:b'],
  [{ pattern: '^\\p{Lu}$' }, 'Å'],
  [{ format: 'date-time' }, '1998-12-31 15:59:60.1-0800'],
  [{ format: 'uri' }, 'urn:isbn:1'],
  [{ format: 'shoe-size' }, 'any'],
  [{ format: 'url' }, 'http://localhost:3000/a'],
  [object({ toString: string, nullable: integer }), { nullable: 1 }],
  [{ type: ['integer', 'null'] }, null],
])('%j accepts %j', async (schema, value) => {
  expect(await check(schema, value)).toEqual(value);
});

it("checks the user's formats and keywords", async () => {
  const options = {
    formats: { sku: /^[A-Z]+$/g },
    keywords: { 'x-even': (value, on) => !on || value % 2 === 0 || 'must be even' },
  };
  const schema = object({ s: arrayOf({ format: 'sku' }), n: { 'x-even': true } });
  expect(await check(schema, { s: ['A', 'A'], n: 2 }, options)).toEqual({ s: ['A', 'A'], n: 2 });
  expect(await check(schema, { s: ['a'], n: 1 }, options)).toEqual([
    'body /s/0: must be in the format sku',
    'body /n: must be even',
  ]);
});

describe('discriminators', () => {
  const pet = object({ kind: string }, { required: ['kind'] });
  const heirs = {
    Cat: { allOf: [ref('Pet'), object({ lives: integer })] },
    Dog: { allOf: [ref('Pet'), object({ lives: string })] },
  };
  const listed = { oneOf: [ref('Cat'), ref('Dog')] };
  const discriminator = { propertyName: 'kind' };

  it.each([
    ['lists its children', { ...pet, ...listed, discriminator }],
    ['is only inherited', { ...pet, discriminator }],
  ])('a parent that %s checks the chosen child alone', async (_, Pet) => {
    const options = { schemas: { Pet, ...heirs } };
    expect(await check(ref('Pet'), { kind: 'Cat', lives: 9 }, options)).toEqual({ kind: 'Cat', lives: 9 });
    expect(await check(ref('Pet'), { kind: 'Cat', lives: 'a' }, options)).toEqual([
      'body /lives: must be an integer',
    ]);
    expect(await check(ref('Pet'), {}, options)).toEqual(['body /kind: is required']);
    expect(await check(ref('Dog'), { kind: 'Dog', lives: 'a' }, options)).toEqual({
      kind: 'Dog',
      lives: 'a',
    });
  });

  it('joins a mapping with the names that it leaves out, and lists them', async () => {
    const schema = { ...listed, discriminator: { ...discriminator, mapping: { c: 'Cat' } } };
    expect(await check(schema, { kind: 'Cat' }, { schemas: { Pet: pet, ...heirs } })).toEqual([
      'body /kind: must be one of "c", "Dog"',
    ]);
  });

  it("puts a branch's own enum before its name, and falls back to defaultMapping", async () => {
    const schemas = { Cat: object({ kind: { enum: ['cat'] } }), Dog: object({ n: integer }) };
    const schema = { ...listed, discriminator: { ...discriminator, defaultMapping: 'Dog' } };
    expect(await check(schema, { kind: 'cat', n: '' }, { schemas, openapi: '3.2.0' })).toEqual({
      kind: 'cat',
      n: '',
    });
    expect(await check(schema, { n: '' }, { schemas, openapi: '3.2.0' })).toEqual([
      'body /n: must be an integer',
    ]);
  });
});

describe('readOnly', () => {
  const schemas = {
    Id: { type: 'integer', readOnly: true },
    Node: object(
      { id: ref('Id'), kids: arrayOf(ref('Node')) },
      { required: ['id'], additionalProperties: false },
    ),
    Row: object({ id: integer, name: string }, { required: ['id', 'name'] }),
  };

  it('is not required and is dropped, at any depth', async () => {
    expect(await check(ref('Node'), { id: 'old', kids: [{ id: 2 }, {}] }, { schemas })).toEqual({
      kids: [{}, {}],
    });
  });

  it('reaches a schema beside it in allOf', async () => {
    const schema = { allOf: [ref('Row'), object({ id: { readOnly: true } })] };
    expect(await check(schema, { name: 'a' }, { schemas })).toEqual({ name: 'a' });
    expect(await check(ref('Row'), { name: 'a' }, { schemas })).toEqual(['body /id: is required']);
  });

  it('is refused when asked', async () => {
    const options = { schemas, validate: { readOnly: 'refuse' } };
    expect(await check(ref('Node'), { kids: [{ id: 2 }] }, options)).toEqual([
      'body /kids/0/id: is read-only',
    ]);
  });
});

describe('defaults', () => {
  const one = { type: 'integer', default: 1 };
  it.each([
    [object({ a: one, b: object({ c: one }) }), { b: {} }, { a: 1, b: { c: 1 } }],
    [{ allOf: [object({ a: one }), object({ a: { minimum: 2 } })] }, {}, {}],
    [object({ a: one }, { maxProperties: 0 }), {}, { a: 1 }],
    [object({ a: one }, { required: ['a'] }), {}, ['body /a: is required']],
    [
      { oneOf: [object({ x: one }, { required: ['a'] }), object({ y: one }, { required: ['b'] })] },
      { b: 0 },
      { b: 0, y: 1 },
    ],
    [{ if: { required: ['a'] }, then: object({ x: one }), else: object({ y: one }) }, {}, { y: 1 }],
  ])('%j on %j', async (schema, value, result) => {
    expect(await check(schema, value)).toEqual(result);
  });
});

describe('large integers in a body', () => {
  const int64 = { type: 'integer', format: 'int64' };
  const body = (text) => Buffer.from(`{"s":"\\"1","n":[${text}]}`);
  const refused = ['body /n/0: is too large a number to be read exactly'];
  it.each([
    [int64, '9007199254740993', {}, refused],
    [{}, '-9007199254740993', {}, refused],
    [{}, '1e999', {}, refused],
    [{ type: 'number' }, '9007199254740993', {}, refused],
    [{ type: 'number' }, '6.02e23', {}, { s: '"1', n: [6.02e23] }],
    [int64, '9007199254740993,1', { int64: 'bigint' }, { s: '"1', n: [9007199254740993n, 1n] }],
    [int64, '9223372036854775808', { int64: 'bigint' }, refused],
  ])('%j on %s with %j', async (item, text, load, result) => {
    expect(await check(object({ n: arrayOf(item) }), body(text), { load })).toEqual(result);
  });
});
