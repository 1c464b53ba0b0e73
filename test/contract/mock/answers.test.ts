import { describe, expect, it } from 'vitest';
import { mock } from '../../../src/contract/mock/mock-handler.js';
import { loadSpec } from '../../../src/entries/parse.js';
import { createApi, NotImplemented } from '../../../src/entries/index.js';
import { arrayOf, integer, json, object, string } from '../../serve.js';
import { callerOf, documentOf, response, serveMock } from './serve-mock.js';

const pet = object({ name: string, age: integer }, { required: ['name', 'age'] });
const error = object(
  { error: object({ code: integer, message: string }, { required: ['code', 'message'] }) },
  { required: ['error'] },
);
const examples = { cat: { value: { name: 'Tom', age: 3 } }, 'a dog': { value: { name: 'Rex', age: 4 } } };
const get = (responses, more = {}) => documentOf({ '/x': { get: { responses, ...more } } });
const limited = { parameters: [{ name: 'limit', in: 'query', schema: { ...integer, maximum: 9 } }] };
const pets = get(
  {
    200: response({
      content: { 'text/csv': { example: 'Tom,3' }, 'application/json': { schema: pet, examples } },
      headers: { 'X-Left': { required: true, schema: { const: 5 } }, 'Content-Encoding': { schema: string } },
    }),
    '4XX': response({
      content: { 'application/json': { schema: error, example: { error: { code: 1, message: 'No' } } } },
    }),
  },
  limited,
);

describe('answers', () => {
  it.each([
    ['/x', {}, 200, /Tom/],
    ['/x', { accept: 'text/csv' }, 200, /^Tom,3$/],
    ['/x', { accept: 'image/png' }, 406, /can only be/],
    ['/x', { prefer: 'return=minimal, example="a dog"' }, 200, /Rex/],
    ['/x?__example=a+dog', {}, 200, /Rex/],
    ['/x', { prefer: 'code=404' }, 404, /"No"/],
    ['/x?__code=410', {}, 410, /"No"/],
    ['/x', { prefer: 'dynamic=false' }, 200, /Tom/],
    ['/x', { prefer: 'code=301' }, 301, /^$/],
    ['/x', { prefer: 'code=204' }, 204, /^$/],
    ['/x', { prefer: 'code=abc' }, 400, /must be a status/],
    ['/x', { prefer: 'dynamic=yes' }, 400, /true or false/],
    ['/x', { prefer: 'example=bird' }, 400, /no example .*bird.* It has .*cat/],
    ['/x', { prefer: 'code=404, example=cat' }, 400, /no named examples/],
    ['/x?limit=10', {}, 400, /^{"error":{"code":1,"message":".*limit must be at most 9"}}$/],
    ['/nowhere', {}, 404, /Not Found/],
  ])('%s with %j gives %i', async (path, headers, status, text) => {
    const answer = await (await serveMock(pets))(`GET ${path}`, { headers });
    expect(answer).toMatchObject({
      status,
      text: expect.stringMatching(text),
      headers: { 'x-scaffold-mock': 'true' },
    });
  });

  it('sends documented headers, but none that would break the transfer', async () => {
    const { headers } = await (await serveMock(pets))('GET /x');
    expect([headers['x-left'], headers['content-encoding']]).toEqual(['5', undefined]);
  });

  it('varies dynamic answers, and repeats them for a seed', async () => {
    const run = async (seed) => {
      const call = await serveMock(pets, { seed });
      const texts = [];
      for (let n = 0; n < 4; n++)
        texts.push((await call('GET /x', { headers: { prefer: 'dynamic=true' } })).text);
      return texts;
    };
    const first = await run(7);
    expect(new Set(first).size).toBeGreaterThan(1);
    expect(await run(7)).toEqual(first);
    expect(await run(8)).not.toEqual(first);
  });

  const typed = (mediaType, media = {}) => ({ 200: response({ content: { [mediaType]: media } }) });
  it.each([
    [{ 404: response(), 204: response() }, 204, {}, /^$/],
    [{ default: response(json({ const: 1 })), 404: response() }, 200, {}, /^1$/],
    [{ 302: response() }, 302, { location: '/' }, /^$/],
    [typed('image/*'), 200, { 'content-type': 'image/png' }, /./],
    [typed('application/x-ndjson', { schema: arrayOf({ const: 1 }) }), 200, {}, /^(1\n)+$/],
    [typed('text/event-stream', { schema: { const: 'hi' } }), 200, {}, /^(data: hi\n\n)+$/],
    [
      { 200: response(json({ ...integer, minimum: 2, maximum: 1 })) },
      501,
      {},
      /No sample for the application\/json/,
    ],
  ])('answers %j with %i', async (responses, status, headers, text) => {
    const answer = await (await serveMock(get(responses)))('GET /x');
    expect(answer).toMatchObject({ status, headers, text: expect.stringMatching(text) });
  });
});

it.each([
  ['text/csv', 'text/csv; charset=utf-8', 'Tom,3'],
  ['image/png', 'image/png', '{"any":1}'],
])('a range does not answer %s in the name of another entry', async (accept, type, text) => {
  const content = {
    '*/*': { schema: object({ any: integer }), example: { any: 1 } },
    'application/json': { schema: pet },
    'text/csv': { example: 'Tom,3' },
  };
  const answer = await (
    await serveMock(get({ 200: response({ content }) }))
  )('GET /x', { headers: { accept } });
  expect(answer).toMatchObject({ status: 200, text, headers: { 'content-type': type } });
});

describe('error responses', () => {
  const why = '1 value is invalid: query /limit must be at most 9';
  it('keeps to a documented media type that has no place for a problem', async () => {
    const call = await serveMock(
      get({ 204: response(), 400: response({ content: { 'image/png': {} } }) }, limited),
    );
    expect(await call('GET /x?limit=10')).toMatchObject({
      status: 400,
      text: why,
      headers: { 'content-type': 'image/png' },
    });
  });

  it.each([
    [{}, 400, { status: 400, errors: [{ pointer: '/limit' }] }],
    [{ 400: response() }, 400, { status: 400, title: 'Bad Request' }],
    [{ 400: response(json(object({ status: integer, msg: string }))) }, 400, { status: 400, msg: why }],
    [{ 400: response(json(object({ message: { const: 'Bad' } }))) }, 400, { message: 'Bad' }],
    [{ 422: response(json(object({ errors: arrayOf(string) }))) }, 422, { errors: [why] }],
  ])('where %j is documented, a bad value gets %i', async (responses, status, body) => {
    const answer = await (
      await serveMock(get({ 204: response(), ...responses }, limited))
    )('GET /x?limit=10');
    expect(answer).toMatchObject({ status, body, headers: { 'x-scaffold-problem': why } });
  });

  it.each([
    [{}, 401],
    [{ authorization: 'Basic !' }, 401],
    [{ authorization: `Basic ${btoa('any:one')}` }, 204],
  ])('the credential %j gets %i', async (headers, status) => {
    const components = { securitySchemes: { basic: { type: 'http', scheme: 'basic' } } };
    const call = await serveMock({ ...get({ 204: response() }), components, security: [{ basic: [] }] });
    expect((await call('GET /x', { headers })).status).toBe(status);
  });

  it('validates a streamed body to its end', async () => {
    const requestBody = { content: { 'application/x-ndjson': { schema: arrayOf(integer) } } };
    const call = await serveMock(
      documentOf({ '/x': { post: { requestBody, responses: { 204: response() } } } }),
    );
    const send = (body) => call('POST /x', { body, headers: { 'content-type': 'application/x-ndjson' } });
    expect([(await send('1\n2\n')).status, (await send('1\n"a"\n')).status]).toEqual([204, 400]);
  });
});

describe('as unimplemented', () => {
  it('serves and marks the stubs alone', async () => {
    const operation = { get: { responses: { 200: response(json({ enum: ['sample', 'real'] })) } } };
    const spec = await loadSpec(documentOf({ '/real': operation, '/stub': operation }));
    const handlers = {
      'GET /real': () => ({ status: 200, body: 'real' }),
      'GET /stub': () => Promise.reject(new NotImplemented()),
    };
    const call = await callerOf(createApi({ spec, handlers, unimplemented: mock(spec) }));
    const answers = [await call('GET /real'), await call('GET /stub'), await call('GET /stub?__code=404')];
    expect(answers.map(({ status, headers }) => [status, headers['x-scaffold-mock']])).toEqual([
      [200, undefined],
      [200, 'true'],
      [404, 'true'],
    ]);
  });
});
