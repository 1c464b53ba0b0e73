import { describe, expect, it } from 'vitest';
import { breakingChanges } from '../../src/diff/operations.js';

const string = { type: 'string' };
const integer = { type: 'integer' };
const self = { $ref: '#/components/schemas/It' };
const object = (properties: object, ...required: string[]) => ({ type: 'object', properties, required });
const content = (schema: object, type = 'application/json') => ({ content: { [type]: { schema } } });
const securitySchemes = {
  key: { type: 'apiKey', in: 'header', name: 'k' },
  twin: { type: 'apiKey', in: 'header', name: 'K' },
  oauth: { type: 'oauth2' },
};

function specOf({ path = '/a/{id}', It = true, servers, ...post }: any): any {
  return {
    format: 1,
    document: { servers, paths: { [path]: { post } }, components: { schemas: { It }, securitySchemes } },
  };
}
const breaks = (old: object, now: object) =>
  breakingChanges(specOf(old), specOf(now))
    .map(({ message }) => message)
    .join('; ');

describe('a change of schema', () => {
  const tagged = (branch) => ({ ...branch, required: ['kind'] });
  const closed = (properties) => ({ ...object(properties), additionalProperties: false });
  const cat = object({ kind: { const: 'cat' }, lives: integer });
  const dog = object({ kind: { const: 'dog' }, bark: string });

  // The old schema, the new one, what breaks in a request, and what breaks in a response.
  it.each<[object, object, string, string]>([
    [string, { ...string, description: 'More' }, '', ''],
    [string, integer, 'was string and is now integer', 'was string and is now integer'],
    [integer, { type: 'number' }, '', 'was integer and is now number'],
    [{ type: ['string', 'null'] }, string, 'was string or null and is now string', ''],
    [{ type: ['string', 'null'] }, { anyOf: [{ type: 'null' }, string] }, '', ''],
    [{ enum: ['a', 'b'] }, { enum: ['a', 'c'] }, 'no longer accepts "b"', 'may now be "c"'],
    [{ enum: ['a', 'b'] }, { oneOf: [{ const: 'b' }, { const: 'a' }] }, '', ''],
    [{ enum: ['ab'] }, { ...string, maxLength: 2, pattern: '^a' }, '', 'may now be other than "ab"'],
    [string, { ...string, enum: ['a'] }, 'must now be one of "a"', ''],
    [{ ...integer, maximum: 10 }, { ...integer, maximum: 5 }, 'must now be at most 5', ''],
    [{ ...integer, minimum: 1 }, { ...integer, exclusiveMinimum: 0 }, '', ''],
    [{ type: 'number', minimum: 0 }, { type: 'number', exclusiveMinimum: 0 }, 'must now be more than 0', ''],
    [{ ...integer, multipleOf: 4 }, { ...integer, multipleOf: 2 }, '', 'need no longer be a multiple of 4'],
    [string, { ...string, minLength: 2 }, 'must now have at least 2 characters', ''],
    [
      { ...string, format: 'date' },
      { ...string, format: 'uuid' },
      'must now have the format uuid',
      'no longer has the format date',
    ],
    [object({ a: string }), object({ a: string, b: string }), '', ''],
    [object({ a: string }), object({ a: string }, 'a'), 'a is now required', ''],
    [object({ a: string }, 'a'), object({ a: string }), '', 'a is no longer required'],
    [object({ a: string }, 'a'), object({}), '', 'a is gone'],
    [object({}), object({ id: { ...string, readOnly: true } }, 'id'), '', ''],
    [object({ a: string }), object({ a: { ...string, writeOnly: true } }), '', 'a is gone'],
    [
      object({}),
      { ...object({}), additionalProperties: false },
      'no longer accepts undeclared properties',
      '',
    ],
    [
      object({ a: string, b: string }, 'a'),
      { allOf: [object({ a: string }, 'a'), object({ b: string })] },
      '',
      '',
    ],
    [{ oneOf: [cat, dog] }, { oneOf: [dog, cat] }, '', ''],
    [{ oneOf: [tagged(cat), tagged(dog)] }, { oneOf: [tagged(cat)] }, 'kind no longer accepts "dog"', ''],
    [{ oneOf: [cat] }, { oneOf: [cat, dog] }, 'may now fit two branches of a oneOf', 'kind may now be "dog"'],
    [{ oneOf: [tagged(cat)] }, { oneOf: [tagged(cat), tagged(dog)] }, '', 'kind may now be "dog"'],
    [{ ...string, maxLength: 2 }, string, '', 'may now have more than 2 characters'],
    [
      { ...integer, format: 'int32' },
      { ...integer, format: 'int64' },
      '',
      'may now be less than -2147483648; response 200 body may now be more than 2147483647',
    ],
    [string, { ...string, not: { const: 'a' } }, 'may now fit what "not" refuses', ''],
    [
      closed({ a: string }),
      closed({ a: string, b: string }),
      '',
      'b is new, where no other property was allowed',
    ],
    [
      object({ a: string, b: string }),
      { ...object({ a: string, b: string }), dependentRequired: { a: ['b'] } },
      'b is now required beside a',
      '',
    ],
    [
      object({ a: string }),
      { ...object({ a: string }), if: { required: ['a'] }, then: false },
      'has a condition that may refuse more',
      '',
    ],
    [
      { type: 'object', additionalProperties: string },
      { type: 'object', additionalProperties: string, properties: { a: integer } },
      'a was string and is now integer',
      'a was string and is now integer',
    ],
    [
      { ...string, 'x-extensible-enum': ['a', 'b'] },
      { ...string, 'x-extensible-enum': ['a', 'c'] },
      'no longer lists "b"',
      '',
    ],
    [string, { ...string, even: true }, 'has a new value for the unknown keyword even', ''],
    [
      { type: 'array', items: object({ a: string }) },
      { type: 'array', items: object({}, 'b') },
      '[].b is now required',
      '[].a is gone',
    ],
    [
      object({ next: self, a: string }),
      object({ next: self }, 'b'),
      'a is no longer read; request body b is now required',
      'a is gone',
    ],
    [{ anyOf: [self, string] }, { anyOf: [string, self] }, '', ''],
  ])('from %j to %j', (old, now, inRequest, inResponse) => {
    const between = (operation: object) => breaks({ ...operation, It: old }, { ...operation, It: now });
    expect(between({ requestBody: content(self) })).toBe(inRequest && `request body ${inRequest}`);
    expect(between({ responses: { 200: content(self) } })).toBe(
      inResponse && `response 200 body ${inResponse}`,
    );
  });
});

describe('a change of operation', () => {
  const query = (more: object) => ({ parameters: [{ name: 'q', in: 'query', schema: integer, ...more }] });
  const hook = (sent, answer: object = string) => ({
    callbacks: {
      done: {
        '{$request.body#/url}': { post: { requestBody: content(sent), responses: { 200: content(answer) } } },
      },
    },
  });
  const inPath = (name: string, schema: object) => ({
    path: `/a/{${name}}`,
    parameters: [{ name, in: 'path', schema }],
  });

  it.each<[object, object, string]>([
    [{}, { path: '/b' }, 'the operation was removed'],
    [{ operationId: 'a' }, { operationId: 'a', path: '/b' }, 'the operation moved to POST /b'],
    [{ operationId: 'a' }, { operationId: 'b' }, ''],
    [{}, { servers: [{ url: '/v2' }] }, 'the base path was / and is now /v2'],
    [{ path: '/v1/a' }, { path: '/a', servers: [{ url: '/v1' }] }, ''],
    [inPath('id', integer), inPath('key', string), ''],
    [inPath('id', string), inPath('key', integer), 'path parameter key was string and is now integer'],
    [{}, query({}), ''],
    [query({}), query({ required: true }), 'query parameter q is now required'],
    [
      query({ schema: { type: 'array' } }),
      query({ schema: { type: 'array' }, explode: false }),
      'query parameter q is now written in another style',
    ],
    [{}, { requestBody: { required: true, ...content(string) } }, 'the request body is now required'],
    [
      { requestBody: content(string, 'text/*') },
      { requestBody: content(string, 'text/csv') },
      'the request body is no longer accepted as text/*',
    ],
    [{ requestBody: content(string, 'text/csv') }, { requestBody: content(string, 'text/*') }, ''],
    [
      { responses: { 200: {}, 404: {} } },
      { responses: { 201: {} } },
      'response 201 is new; response 200 is gone',
    ],
    [{ responses: { 200: {} } }, { responses: { 200: {}, 429: content(string) } }, ''],
    [
      { responses: { default: content(string) } },
      { responses: { 404: content(integer), default: content(string) } },
      'response 404 body was string and is now integer',
    ],
    [query({}), {}, 'query parameter q is no longer read'],
    [
      query({ schema: { default: 1 } }),
      query({ schema: { default: 2 } }),
      'query parameter q had the default 1, and now has 2',
    ],
    [hook(integer), hook({ type: 'number' }), 'request body was integer and is now number'],
    [hook({ type: 'number' }), hook(integer), ''],
    [
      hook(string, { type: 'number' }),
      hook(string, integer),
      'response 200 body was number and is now integer',
    ],
    [hook(string), {}, 'it is no longer sent'],
    [
      { responses: { 200: content(string) } },
      { responses: { 200: {} } },
      'response 200 no longer comes as application/json',
    ],
    [
      { responses: { 200: { headers: { ETag: {} } } } },
      { responses: { 200: {} } },
      'response 200 header ETag is gone',
    ],
    [{}, { security: [{ key: [] }] }, 'security now requires key'],
    [{}, { security: [{ key: [] }, {}] }, ''],
    [{ security: [{ key: [] }] }, { security: [{ twin: [] }] }, ''],
    [
      { security: [{ oauth: ['a'] }] },
      { security: [{ oauth: ['a', 'b'] }] },
      'security now requires oauth (a, b), where oauth (a) was enough',
    ],
  ])('from %j to %j', (old, now, message) => {
    expect(breaks(old, now)).toBe(message);
  });
});

describe('a change to a schema that a body holds many times', () => {
  const many = (schemaOf: () => object) =>
    object(Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`p${n}`, schemaOf()])));

  it('is told once', () => {
    const responses = { 200: content(many(() => ({ anyOf: [string, self] }))) };
    expect(breaks({ responses, It: object({ a: string }) }, { responses, It: object({}) })).toBe(
      'response 200 body p0.a is gone',
    );
  });

  it('is cut short when there are many changes', () => {
    const answering = (type: string) => ({ responses: { 200: content(many(() => ({ type }))) } });
    const messages = breaks(answering('string'), answering('integer')).split('; ');
    expect(messages.slice(25)).toEqual(['response 200 body has more breaking changes than are listed']);
  });
});
