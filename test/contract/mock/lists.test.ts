import { describe, expect, it } from 'vitest';
import { createMockApi } from '../../../src/contract/mock/mock-api.js';
import { toFetch } from '../../../src/entries/fetch.js';
import { loadSpec } from '../../../src/entries/parse.js';
import { arrayOf, integer, object, string } from '../../serve.js';
import { giving, inPath, taking } from '../tester/stand-in.js';
import { documentOf, serveMock } from './serve-mock.js';

async function mockOf(id, inRoute = id) {
  const post = object(
    { id, status: { enum: ['draft', 'live'] }, likes: integer },
    { required: ['id', 'status', 'likes'] },
  );
  const parameters = Object.entries({ page: integer, per_page: integer, sort: string, status: string }).map(
    ([name, schema]) => ({ name, in: 'query', schema }),
  );
  const paths = {
    '/posts': {
      get: {
        parameters,
        ...giving(object({ items: arrayOf(post), total: integer, hasMore: { type: 'boolean' } })),
      },
    },
    '/posts/{id}': { parameters: inPath('id', inRoute), get: giving(post) },
  };
  const send = toFetch(
    createMockApi(await loadSpec({ openapi: '3.1.0', info: { title: 'T', version: '1' }, paths })),
  );
  return async (path) => (await send(new Request(`http://localhost${path}`))).json();
}

it('filters, sorts and pages a list of a useful length', async () => {
  const get = await mockOf(integer);
  const { items, total } = await get('/posts');
  expect([items.length, total]).toEqual([25, 25]);
  const live = items.filter(({ status }) => status === 'live').sort((a, b) => b.likes - a.likes);
  expect(await get('/posts?status=live&sort=-likes&page=2&per_page=3')).toEqual({
    items: live.slice(3, 6),
    total: live.length,
    hasMore: live.length > 6,
  });
});

it.each([
  [{ type: 'number' }, integer],
  [string, { ...string, format: 'uuid' }],
])('lists ids of the schema %j that their own route takes, and shows the same there', async (id, inRoute) => {
  const get = await mockOf(id, inRoute);
  const { items } = await get('/posts');
  expect(new Set(items.map((one) => one.id)).size).toBe(25);
  for (const item of items) expect(await get(`/posts/${item.id}`)).toEqual(item);
});

it('gives any error status, and waits when asked', async () => {
  const get = await mockOf(integer);
  expect(await Promise.race([get('/posts?__delay=1500'), get('/posts?__code=503')])).toMatchObject({
    status: 503,
  });
  expect(await get('/posts?__delay=soon')).toMatchObject({ status: 400 });
});

it("gives a nested list its parent's id, and its total in a header", async () => {
  const get = giving(arrayOf(object({ id: integer, post_id: integer }, { required: ['id', 'post_id'] })));
  get.responses[200].headers = { 'X-Total-Count': { schema: integer } };
  const paths = { '/posts/{postId}/likes': { parameters: inPath('postId', integer), get } };
  const spec = await loadSpec({ openapi: '3.1.0', info: { title: 'T', version: '1' }, paths });
  const response = await toFetch(createMockApi(spec))(new Request('http://localhost/posts/7/likes'));
  expect(response.headers.get('x-total-count')).toBe('8');
  expect((await response.json()).map((like) => like.post_id)).toEqual(Array(8).fill(7));
});

describe('a front end that', () => {
  const ticket = object({ id: integer, title: string }, { required: ['id', 'title'] });
  const note = object({ id: integer, ticketId: integer }, { required: ['id', 'ticketId'] });
  const serve = async (name = 'cursor', next = {}) => {
    const page = object({ items: arrayOf(ticket), ...next });
    const parameters = inPath('id', integer);
    const paths = {
      '/tickets': {
        get: {
          parameters: [{ name, in: 'query', schema: name === 'cursor' ? string : integer }],
          ...giving(page),
        },
        post: { ...taking(object({ title: string })), ...giving(ticket, 201) },
      },
      '/tickets/{id}': { parameters, get: giving(ticket) },
      '/tickets/{id}/close': { parameters, post: giving(ticket) },
      '/tickets/{id}/notes': { parameters, get: giving(arrayOf(note)), post: giving(note, 201) },
    };
    return serveMock(documentOf(paths));
  };

  it.each([
    ['cursor', 'next_cursor', { type: ['string', 'null'] }, (next) => `/tickets?cursor=${next}`],
    ['cursor', 'nextPageToken', { ...string, minLength: 1 }, (next) => `/tickets?cursor=${next}`],
    [
      'page',
      'next',
      { type: ['string', 'null'], format: 'uri' },
      (next) => `/tickets${new URL(next).search}`,
    ],
    ['page', 'nextPage', { type: ['integer', 'null'] }, (next) => `/tickets?page=${next}`],
  ])('follows a %s by %s gets each item once, and an end', async (name, key, schema, pathOf) => {
    const call = await serve(name, { [key]: schema });
    const ids = [];
    for (let path = name === 'page' ? '/tickets?page=1' : '/tickets'; path && ids.length < 99;) {
      const { body } = await call(`GET ${path}`);
      ids.push(...body.items.map(({ id }) => id));
      path = body[key] && pathOf(body[key]);
    }
    expect([ids.length, new Set(ids).size]).toEqual([25, 25]);
  });

  it('works under one ticket is shown that ticket', async () => {
    const call = await serve();
    await call('POST /tickets', { json: { title: 'First' } });
    const { body: made } = await call('POST /tickets', { json: { title: 'Mine' } });
    expect((await call(`POST /tickets/${made.id}/close`)).body).toEqual(made);
    const notes = [(await call('POST /tickets/7/notes')).body, ...(await call('GET /tickets/7/notes')).body];
    expect(new Set(notes.map(({ ticketId }) => ticketId))).toEqual(new Set([7]));
  });
});

it('makes up no optional value that a list or a create left out', async () => {
  const fields = { name: string, phone: string, vip: { type: 'boolean', default: false } };
  const guest = object({ id: integer, ...fields }, { required: ['id', 'name'] });
  const call = await serveMock(
    documentOf({
      '/guests': {
        get: giving({ ...arrayOf(guest), example: [{ id: 7, name: 'Bo' }] }),
        post: { ...taking(object(fields)), ...giving(guest, 201) },
      },
      '/guests/{id}': { parameters: inPath('id', integer), get: giving(guest) },
    }),
  );
  const { body: listed } = await call('GET /guests');
  expect(listed.some(({ phone }) => phone === undefined)).toBe(true);
  for (const { id, phone } of listed) expect((await call(`GET /guests/${id}`)).body.phone).toBe(phone);
  const { body: made } = await call('POST /guests', { json: { name: 'Ada' } });
  expect([made, (await call(`GET /guests/${made.id}`)).body]).toEqual(
    Array(2).fill({ id: made.id, name: 'Ada', vip: false }),
  );
});

it.each([integer, { ...string, format: 'uuid' }])(
  'lists what a POST adds with no item route, under an id of %j',
  async (id) => {
    const trip = object({ id, km: integer }, { required: ['id', 'km'] });
    const trips = {
      parameters: inPath('van', string),
      get: giving(arrayOf(trip)),
      post: { ...taking(object({ km: integer })), ...giving(trip, 201) },
    };
    const call = await serveMock(documentOf({ '/vans/{van}/trips': trips }));
    const made = [];
    for (const km of [7701, 7702]) made.push((await call('POST /vans/a/trips', { json: { km } })).body);
    expect([made.map(({ km }) => km), made[0].id === made[1].id]).toEqual([[7701, 7702], false]);
    expect((await call('GET /vans/a/trips')).body.slice(-2)).toEqual(made);
    expect((await call('GET /vans/b/trips')).body).not.toContainEqual(made[0]);
  },
);
