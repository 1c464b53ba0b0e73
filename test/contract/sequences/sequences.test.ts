import { describe, expect, it } from 'vitest';
import { linkedValues } from '../../../src/contract/sequences/links.js';
import { resourcesOf } from '../../../src/contract/sequences/resources.js';
import { operationsOf } from '../../../src/spec/operation.js';
import { arrayOf, integer, json, object, string } from '../../serve.js';

/** A document from operations by route. Path parameters are declared, with any type unless `types` gives one. */
function documentOf(routes, types = {}): any {
  const paths = {};
  for (const [route, operation] of Object.entries<any>(routes)) {
    const [method, path] = route.split(' ');
    const parameters = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
      name,
      in: 'path',
      schema: types[name],
    }));
    (paths[path] ??= { parameters })[method.toLowerCase()] = { responses: { 200: {} }, ...operation };
  }
  return { openapi: '3.1.0', info: { title: 'Test', version: '1' }, paths };
}

const answers = (status, schema?, more = {}) => ({
  responses: { [status]: { ...(schema && json(schema)), ...more } },
});
const [created, withId] = [answers(201), object({ id: string })];
const seen = (body, { headers = {}, request = {}, status = 201 } = {}) => ({
  request,
  response: { status, headers, body },
});

describe('resources', () => {
  it.each([
    ['POST /things', created, '/things/{id}'],
    ['POST /things/', created, '/things/{id}/'],
    ['POST /things.json', created, '/things/{id}.json'],
    ['POST /category', created, '/categories/{id}'],
    ['POST /boxes', created, '/box/{id}'],
    ['POST /a/{a}/things', created, '/a/{other}/things/{id}'],
    ['POST /things', answers(200, withId), '/things/{thingId}'],
    ['POST /things', answers(200, undefined, { headers: { Location: {} } }), '/things/{id}'],
    ['POST /rules/time', answers(200, object({ pk: string })), '/rules/time/{rule_uuid}'],
    ['POST /user', { requestBody: json(object({ username: string })) }, '/user/{username}'],
  ])('%s creates (%#)', (route, create, item) => {
    const resources = resourcesOf(documentOf({ [route]: create, [`GET ${item}`]: {} }));
    expect(resources).toMatchObject([{ create: { id: route }, read: { path: item } }]);
  });

  it.each([
    ['a search', 'POST /search', answers(200, withId), '/search/{id}'],
    [
      'a query by its name',
      'POST /things',
      { operationId: 'findThings', ...answers(200, withId) },
      '/things/{id}',
    ],
    ['a batch', 'POST /things', answers(201, arrayOf(withId)), '/things/{id}'],
    ['deferred work', 'POST /things', answers(202, withId), '/things/{id}'],
    ['an answer with no id', 'POST /things', answers(200, object({ ok: string })), '/things/{id}'],
    ['an id of something else', 'POST /members', answers(200, withId), '/members/{user_id}'],
    ['another collection', 'POST /orders', created, '/things/{id}'],
  ])('%s is no create', (_, route, create, item) => {
    expect(resourcesOf(documentOf({ [route]: create, [`GET ${item}`]: {} }))).toEqual([]);
  });

  it.each([arrayOf(withId), object({ entries: arrayOf(withId) })])(
    'a GET that lists is no read (%#)',
    (list) => {
      expect(
        resourcesOf(documentOf({ 'POST /things': created, 'GET /things/{id}': answers(200, list) })),
      ).toEqual([]);
    },
  );

  it('finds every role, and matches parents by position', () => {
    const item = '/shops/{shop}/things/{id}';
    const onItem = ['GET', 'PUT', 'PATCH', 'DELETE'].map((method) => [`${method} ${item}`, {}]);
    const routes = {
      'POST /shops/{id}/things': created,
      'GET /shops/{id}/things': {},
      ...Object.fromEntries(onItem),
    };
    const [resource] = resourcesOf(documentOf(routes));
    expect(resource).toMatchObject({
      list: { id: 'GET /shops/{id}/things' },
      update: [{ method: 'PUT' }, { method: 'PATCH' }],
      remove: { id: `DELETE ${item}` },
      lingers: false,
    });
    expect(resource.pathFor(resource.read!, { id: 's' }, 7)).toEqual({ shop: 's', id: 7 });
  });

  it('notices a document that keeps deleted resources readable', () => {
    const routes = {
      'POST /things': created,
      'GET /things/{id}': answers(200, object({ deleted_at: string })),
    };
    expect(resourcesOf(documentOf(routes))[0].lingers).toBe(true);
  });

  it.each([
    ['articleId', seen({ id: 1, article_id: 2 }), 2],
    ['articleId', seen({ id: 1 }), 1],
    ['article', seen({ data: { id: 'a' } }), 'a'],
    ['slug', seen({ article: { id: 1, slug: 's' } }), 's'],
    ['article_number', seen({ id: 1, number: 2 }), 2],
    ['name', seen({ metadata: { name: 'n' } }), 'n'],
    ['user_id', seen({ id: 1, user: { id: 2 } }), 2],
    ['slug', seen(undefined, { request: { body: { slug: 'mine' } } }), 'mine'],
    ['slug', seen({ slug: 'theirs' }, { request: { body: { slug: 'mine' } } }), 'theirs'],
    ['id', seen(undefined, { headers: { Location: 'https://example.com/v1/articles/a%20b?x' } }), 'a b'],
    ['count', seen(undefined, { headers: { location: '/articles/12' } }), 12],
    ['id', seen(undefined, { headers: { location: '/jobs/12' } }), undefined],
    ['slug', seen({ id: 1 }), undefined],
    ['id', seen({ author: { id: 1 } }), undefined],
    ['id', seen({ id: 1 }, { status: 400 }), undefined],
  ])('the id for {%s} in %j is %j', (name, exchange, id) => {
    const document = documentOf(
      { 'POST /articles': created, [`GET /articles/{${name}}`]: {} },
      { count: integer },
    );
    expect(resourcesOf(document)[0].idOf(exchange)).toBe(id);
  });

  it.each([
    ['POST /things', '$response.body#/ref/key', 'k'],
    ['POST /register', '$response.body#/id', 'i'],
    ['POST /orders', '$response.body#/thingId', undefined],
  ])('a link from %s by %s gives the id %j', (route, expression, id) => {
    const links = { it: { operationId: 'read', parameters: { id: expression } } };
    const document = documentOf({
      [route]: answers(201, undefined, { links }),
      'GET /things/{id}': { operationId: 'read' },
    });
    expect(resourcesOf(document)[0]?.idOf(seen({ id: 'i', thingId: 't', ref: { key: 'k' } }))).toBe(id);
  });
});

describe('links', () => {
  const follow = (link) => {
    const parameters = [
      { name: 'q', in: 'query' },
      { name: 'X-Tag', in: 'header' },
    ];
    const document = documentOf({
      'POST /a/{a}': answers('2XX', undefined, { links: { link } }),
      'PUT /b/{id}': { operationId: 'b', parameters },
    });
    const request = { path: { a: 'p' }, query: { n: 2 }, body: { name: 'N' } };
    const exchange = seen({ id: 7, 'a/b': [8] }, { request, headers: { etag: 'e' } });
    return linkedValues(document, operationsOf(document)[0], exchange).map(({ target, values }) => [
      target.id,
      values,
    ]);
  };

  it.each([
    [{ id: '$response.body#/id' }, { path: { id: 7 } }],
    [{ 'path.id': '$response.body#/a~1b/0' }, { path: { id: 8 } }],
    [
      { id: '$request.path.a', q: '$request.query.n' },
      { path: { id: 'p' }, query: { q: 2 } },
    ],
    [{ 'X-Tag': '$response.header.ETag' }, { headers: { 'x-tag': 'e' } }],
    [{ q: '{$method} {$statusCode} {$request.body#/name}' }, { query: { q: 'POST 201 N' } }],
    [{ q: 5 }, { query: { q: 5 } }],
  ])('%j gives %j', (parameters, values) => {
    expect(follow({ operationId: 'b', parameters })).toEqual([['b', values]]);
  });

  it('follows an operationRef, with a body', () => {
    const link = { operationRef: '#/paths/~1b~1%7Bid%7D/put', requestBody: { of: '$response.body#/id' } };
    expect(follow(link)).toEqual([['b', { body: { of: 7 } }]]);
  });

  it.each([{ operationId: 'none' }, { operationId: 'b', parameters: { id: '$response.body#/none' } }])(
    'leaves out %j',
    (link) => expect(follow(link)).toEqual([]),
  );
});
