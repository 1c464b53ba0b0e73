import { type } from 'arktype';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { createApi, Delete, Get, Post } from '../../src/entries/index.js';
import { integer, object, serveApi, string } from '../serve.js';

const done = (): any => ({ status: 204 });
const echo = (part) => (request) => ({ status: 200, body: { got: request[part] } });

it.each([
  [{ middlewares: [] }, 'Call it `middleware`'],
  [{ secruity: [] }, 'Did you mean "security"?'],
  [{ roles: ['admin'] }, 'no option "roles"'],
  [{ security: { key: [] } }, 'a list of scopes by scheme name'],
  [{ security: [{ key: 'admin' }] }, 'must be an array'],
  [{ middleware: done }, 'must be an array'],
  [z.object({}), 'The contract must be an object'],
  [{ body: { name: z.string() } }, 'Standard Schema inside a plain object'],
  [{ body: { title: z.string() } }, 'Standard Schema inside a plain object'],
  [{ body: object({ name: z.string() }) }, 'body.properties.name is a Standard Schema'],
  [{ body: { name: string } }, 'Properties go in'],
  [{ body: { name: 'string' } }, 'Properties go in'],
  [{ body: class Dto {} }, 'must be JSON Schema'],
  [{ body: new (class Joi {})() }, 'not an instance of Joi'],
  [{ body: { schema: string } }, 'Give the schema itself'],
  [{ body: { content: { 'application/json': { schema: string } } } }, 'Give the schema itself'],
  [{ body: { content: { json: string } } }, 'by media type'],
  [{ body: { content: {}, requierd: true } }, 'Did you mean "required"?'],
  [{ body: { type: 'string', maxlength: 3 } }, 'Did you mean "maxLength"?'],
  [{ body: { type: 'int' } }, 'not "int"'],
  [{ body: { type: 'string', pattern: /a/ } }, 'must be a string'],
  [{ body: object({ a: { ...string, required: true } }) }, 'List the required names'],
  [{ body: { type: 'object', dependencies: {} } }, 'dependentRequired'],
  [{ query: { type: 'object', oneOf: [object({ a: string })] } }, 'only in a branch'],
  [{ responses: z.object({}) }, 'by status'],
])('refuses the contract %o, and names the route', (contract, message) => {
  const start = () => createApi({ routes: [Post('/a', contract as any, done)] });
  expect(start).toThrow(message);
  expect(start).toThrow('POST /a');
});

it('warns of a keyword that may be an annotation', async () => {
  const { logged } = await serveApi({
    routes: [Post('/a', { body: { ...string, errorMessage: 'no', 'x-note': 1 } }, done)],
  });
  expect(logged).toMatchObject([{ message: expect.stringContaining('body.errorMessage is not a keyword') }]);
});

describe('a query', () => {
  const both = { a: string, b: string };
  it.each([
    [z.record(z.string(), z.number()), 'a=1', { a: 1 }],
    [z.looseObject({ a: z.number() }), 'a=1&b=2', { a: 1, b: '2' }],
    [z.object({ a: z.number() }), 'a=1&b=2', { a: 1 }],
    [z.strictObject({ a: z.string() }), 'a=1&b=2', 400],
    [
      z.strictObject({ f: z.object({ age: z.number() }).meta({ id: 'Filter' }) }),
      'f[age]=1',
      { f: { age: 1 } },
    ],
    [v.object({ a: v.number() }), 'a=1&b=2', { a: 1 }],
    [v.looseObject({}), 'b=2', { b: '2' }],
    [v.union([v.object({ a: v.string() }), v.object({ b: v.string() })]), 'b=2', { b: '2' }],
    [type({ a: 'number' }), 'a=1&b=2', { a: 1 }],
    [object(both, { additionalProperties: false }), 'a=1&c=2', 400],
    [object({}, { additionalProperties: integer }), 'c=2', { c: 2 }],
    [object(both, { dependentRequired: { a: ['b'] } }), 'a=1', 400],
    [object(both, { oneOf: [{ required: ['a'] }, { required: ['b'] }] }), 'a=1&b=2', 400],
    [object(both, { oneOf: [{ required: ['a'] }, { required: ['b'] }] }), 'a=1', { a: '1' }],
    [{ allOf: [object({ a: { ...integer, maximum: 1 } }), object({ a: integer })] }, 'a=2', 400],
    [{ type: 'object', required: ['a'] }, '', 400],
  ])('is read as its schema says (%#)', async (query, text, expected) => {
    const { get } = await serveApi({ routes: [Get('/a', { query }, echo('query'))] });
    const { status, body } = await get(`/a?${text}`);
    expect(body.got ?? status).toEqual(expected);
  });

  it('may carry an API key beside a closed schema', async () => {
    const { get } = await serveApi({
      securitySchemes: { key: { type: 'apiKey', in: 'query', name: 'key' } },
      security: { key: () => true },
      routes: [Get('/a', { query: z.strictObject({}), security: [{ key: [] }] }, done)],
    });
    expect((await get('/a?key=k')).status).toBe(204);
  });

  it('gets its defaults where validation is off, for the API or for the route', async () => {
    const query = z.object({ page: z.number().max(3), limit: z.number().default(10) });
    for (const [options, contract] of [
      [{ validate: { requests: false } }, {}],
      [{ validate: false }, {}],
      [{}, { validate: false }],
    ]) {
      const { get } = await serveApi({
        ...options,
        routes: [Get('/a', { query, ...contract }, echo('query'))],
      });
      expect((await get('/a?page=9')).body.got).toEqual({ page: 9, limit: 10 });
    }
  });
});

it.each([
  [
    'JSON Schema',
    object(
      { Authorization: { ...string, pattern: '^Bearer ' } },
      { required: ['Authorization'], additionalProperties: false },
    ),
  ],
  ['Zod', z.strictObject({ Authorization: z.string().startsWith('Bearer ') })],
])('enforces a reserved header that %s spells with capitals', async (_name, headers) => {
  const { get } = await serveApi({ routes: [Get('/a', { headers }, echo('headers'))] });
  const sending = (authorization) => get('/a', { headers: { authorization } });
  expect([(await get('/a')).status, (await sending('junk')).status]).toEqual([400, 400]);
  expect((await sending('Bearer a')).body.got).toEqual({
    Authorization: 'Bearer a',
    authorization: 'Bearer a',
  });
});

it.each([
  [z.object({ a: z.number() }).optional(), {}],
  [z.object({ a: z.number() }).default({ a: 1 }), { got: { a: 1 } }],
  [z.object({ a: z.number() }), expect.objectContaining({ status: 400 })],
])('asks a Standard Schema whether the body may be left out (%#)', async (body, expected) => {
  const { send } = await serveApi({ routes: [Post('/a', { body }, echo('body'))] });
  expect((await send('/a')).body).toEqual(expected);
});

describe('the served document', () => {
  it('has one component for a Zod schema whose directions agree, and two where they differ', () => {
    const Pet = z.object({ name: z.string() }).meta({ id: 'Pet' });
    const Page = z.object({ size: z.number().default(1) }).meta({ id: 'Page' });
    const routes = [Pet, Page].map((schema, index) =>
      Post(`/${index}`, { body: schema, responses: { 200: schema } }, done),
    );
    expect(Object.keys(createApi({ routes }).document().components!.schemas!)).toEqual([
      'Pet',
      'Page',
      'PageOutput',
    ]);
  });

  it('shows a Valibot schema, externalDocs and extensions', () => {
    const more = { externalDocs: { url: 'https://example.com' }, 'x-team': 'a' };
    const api = createApi({ routes: [Post('/a', { body: v.object({ a: v.string() }), ...more }, done)] });
    expect(api.document().paths!['/a'].post).toMatchObject({
      ...more,
      requestBody: { content: { 'application/json': { schema: object({ a: string }) } } },
    });
  });

  it('has one path for two that differ only in the names of their parameters', () => {
    const { paths } = createApi({
      routes: [Get('/users/:id', done), Delete('/users/:userId', done)],
    }).document();
    expect(Object.keys(paths!)).toEqual(['/users/{id}']);
    expect(paths!['/users/{id}'].delete!.parameters).toMatchObject([{ name: 'id' }]);
  });
});
