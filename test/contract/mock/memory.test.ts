import { describe, expect, it } from 'vitest';
import { mock } from '../../../src/contract/mock/mock-handler.js';
import { Store } from '../../../src/contract/mock/store.js';
import { loadSpec } from '../../../src/entries/parse.js';
import { createApi } from '../../../src/entries/index.js';
import { arrayOf, integer, json, object, string } from '../../serve.js';
import { callerOf, documentOf, response, serveMock } from './serve-mock.js';

const fields = { name: string, age: integer, secret: { ...string, writeOnly: true } };

/** Things under shops. `wrap` puts a schema in its envelope. */
function shop({
  id = integer,
  parameter = id,
  name = 'thingId',
  sent = fields,
  shown = sent,
  wrap = (one) => one,
}: any = {}) {
  const thing = object({ id: { ...id, readOnly: true }, ...shown }, { required: ['id'] });
  const [one, requestBody] = [response(json(wrap(thing))), json(wrap(object(sent)))];
  const inPath = (key, schema) => ({ name: key, in: 'path', required: true, schema });
  const list = response(json(object({ total: integer, items: arrayOf(thing) })));
  const paths = {
    '/shops/{shop}/things': {
      parameters: [inPath('shop', string)],
      post: { requestBody, responses: { 201: one } },
      put: { requestBody: json(object({ id, ...sent })), responses: { 200: one } },
      get: { responses: { 200: list } },
    },
    [`/shops/{shop}/things/{${name}}`]: {
      parameters: [inPath('shop', string), inPath(name, parameter)],
      get: { responses: { 200: one } },
      patch: { requestBody, responses: { 200: one } },
      delete: { responses: { 204: response() } },
    },
  };
  return documentOf(paths, { servers: [{ url: '/v1' }] });
}

const THINGS = '/v1/shops/a/things';

describe('memory', () => {
  it('follows a resource from its creation to its deletion', async () => {
    const call = await serveMock(shop());
    const created = await call(`POST ${THINGS}`, { json: { name: 'Rex', age: 3, secret: 's', extra: 1 } });
    const { id } = created.body;
    expect(created.body).toEqual({ id, name: 'Rex', age: 3 });
    expect(created.headers.location).toBe(`${THINGS}/${id}`);
    expect((await call(`GET ${THINGS}/${id}`)).body).toEqual(created.body);
    expect((await call(`GET /v1/shops/b/things/${id}`)).body.name).not.toBe('Rex');

    await call(`PATCH ${THINGS}/${id}`, { json: { age: 4 } });
    expect((await call(`GET ${THINGS}/${id}`)).body).toEqual({ id, name: 'Rex', age: 4 });
    await call(`PUT ${THINGS}`, { json: { id, name: 'Max' } });
    const { body: list } = await call(`GET ${THINGS}`);
    expect(list.items).toContainEqual({ id, name: 'Max', age: 4 });
    expect(list.total).toBe(list.items.length);

    expect((await call(`DELETE ${THINGS}/${id}`)).status).toBe(204);
    for (const method of ['GET', 'PATCH', 'DELETE'])
      expect((await call(`${method} ${THINGS}/${id}`)).status).toBe(404);
    expect((await call(`GET ${THINGS}`)).text).not.toContain('Max');
    expect((await call(`GET ${THINGS}/${id}`, { headers: { prefer: 'code=200' } })).status).toBe(200);
  });

  it('echoes an id that it never saw, and drops a deleted sample from the list', async () => {
    const call = await serveMock(shop());
    expect((await call(`GET ${THINGS}/987`)).body.id).toBe(987);
    const [{ id }] = (await call(`GET ${THINGS}`)).body.items;
    await call(`DELETE ${THINGS}/${id}`);
    expect((await call(`GET ${THINGS}`)).body.items.map((one) => one.id)).not.toContain(id);
  });

  it.each([
    [{ type: 'string', format: 'uuid' }, undefined],
    [{ type: 'string', pattern: '^th_[A-Z]{6}$' }, undefined],
    [integer, { ...integer, minimum: 5000, maximum: 5010 }],
    [string, integer],
    [integer, { type: 'string', pattern: '^\\d+$' }],
  ])('gives fresh ids that fit %j and the parameter %j', async (id, parameter) => {
    const call = await serveMock(shop({ id, parameter }));
    const ids = [];
    for (const name of 'abc') ids.push((await call(`POST ${THINGS}`, { json: { name } })).body.id);
    for (const [index, one] of ids.entries()) {
      expect((await call(`GET ${THINGS}/${one}`)).body).toMatchObject({ id: one, name: 'abc'[index] });
    }
  });

  it('takes the id that a client chooses, in an envelope', async () => {
    const call = await serveMock(
      shop({ name: 'name', parameter: string, wrap: (thing) => object({ thing }) }),
    );
    const { headers } = await call(`POST ${THINGS}`, { json: { thing: { name: 'a/é', age: 30 } } });
    expect(headers.location).toBe(`${THINGS}/a%2F%C3%A9`);
    expect((await call(`GET ${headers.location}`)).body.thing).toMatchObject({ name: 'a/é', age: 30 });
    expect((await call(`GET ${THINGS}`)).body.items.at(-1)).toMatchObject({ name: 'a/é', age: 30 });
  });

  it('keeps the sample where a sent value does not fit, and shows nothing writeOnly', async () => {
    const call = await serveMock(shop({ shown: { name: { const: 'fixed' }, age: integer, secret: string } }));
    const { body } = await call(`POST ${THINGS}`, { json: { name: 'Rex', age: 33, secret: 'hush' } });
    expect(body).toMatchObject({ name: 'fixed', age: 33 });
    expect(body.secret).not.toBe('hush');
  });

  it('keeps large integers and times in an app that gets bigint and Date', async () => {
    const [id, at] = [
      { ...integer, format: 'int64' },
      { ...string, format: 'date-time' },
    ];
    const spec = await loadSpec(shop({ id, sent: { big: id, at } }), { int64: 'bigint', dateTime: 'date' });
    const call = await callerOf(createApi({ spec, unimplemented: mock(spec) }));
    const [path, values] = [
      `${THINGS}/9007199254740993`,
      '"big":9007199254740995,"at":"2020-01-02T03:04:05.678Z"',
    ];
    await call(`PATCH ${path}`, { body: `{${values}}`, headers: { 'content-type': 'application/json' } });
    expect((await call(`GET ${path}`)).text).toBe(`{"id":9007199254740993,${values}}`);
    await call(`DELETE ${path}`);
    expect(await call(`GET ${path}`)).toMatchObject({ status: 404, headers: { 'x-scaffold-mock': 'true' } });
  });

  it('remembers the fields of an upload, and not its files', async () => {
    const document: any = shop({ shown: { name: string, file: { ...string, examples: ['sample'] } } });
    const schema = object({ name: string, file: { ...string, format: 'binary' } });
    document.paths['/shops/{shop}/things'].post.requestBody = {
      content: { 'multipart/form-data': { schema } },
    };
    const form = new FormData();
    form.set('name', 'Rex');
    form.set('file', new File(['bytes'], 'a.txt'));
    const encoded = new Response(form);
    const request = { headers: Object.fromEntries(encoded.headers), body: await encoded.text() };
    expect((await (await serveMock(document))(`POST ${THINGS}`, request)).body).toMatchObject({
      name: 'Rex',
      file: 'sample',
    });
  });

  it.each([
    [10_001, ''],
    [17, 'x'.repeat(1_000_000)],
  ])('forgets the oldest of %i resources', (count, sent) => {
    const store = new Store();
    for (let id = 0; id < count; id++) store.put('things', { id, created: true, sent });
    expect([store.get('things', 0), store.get('things', 2)?.id]).toEqual([undefined, 2]);
  });
});

it('keeps what is sent to a URL that no POST creates, until it is deleted', async () => {
  const settings = object({ theme: string, size: integer }, { required: ['theme', 'size'] });
  const responses = { 200: response(json(settings)) };
  const call = await serveMock(
    documentOf({
      '/teams/{team}/settings': {
        parameters: [{ name: 'team', in: 'path', required: true, schema: string }],
        get: { responses },
        patch: { requestBody: json(object({ theme: string, size: integer })), responses },
        delete: { responses: { 204: response() } },
      },
    }),
  );
  const { body: usual } = await call('GET /teams/a/settings');
  await call('PATCH /teams/a/settings', { json: { theme: 'dark' } });
  const changed = await call('PATCH /teams/a/settings', { json: { size: 77 } });
  expect([changed.body, (await call('GET /teams/a/settings')).body]).toEqual(
    Array(2).fill({ theme: 'dark', size: 77 }),
  );
  expect((await call('GET /teams/b/settings')).body).toEqual(usual);
  await call('DELETE /teams/a/settings');
  expect((await call('GET /teams/a/settings')).body).toEqual(usual);
});
