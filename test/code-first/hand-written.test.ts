import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import express from 'express';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { loadSpec } from '../../src/entries/parse.js';
import { toExpress } from '../../src/hosts/express.js';
import {
  Body,
  BodyProp,
  Controller,
  Cookie,
  createApi,
  Delete,
  FormField,
  Get,
  Head,
  Header,
  Headers,
  Ip,
  Next,
  Options,
  Param,
  Patch,
  Path,
  Post,
  Put,
  Queries,
  Query,
  Req,
  RequestProp,
  Res,
  UploadedFile,
  UploadedFiles,
  UserAgent,
} from '../../src/entries/index.js';
import { documentWith, integer, object, serveApi, string } from '../serve.js';

const ok = (body) => ({ status: 200, body });
const described = toStandardJsonSchema;
const LIBRARIES: Record<string, any> = {
  'JSON Schema': {
    path: object({ id: integer }),
    query: object({ limit: { type: 'integer', maximum: 9, default: 5 } }),
    headers: object({ 'x-on': { type: 'boolean' } }, { required: ['x-on'] }),
    cookies: object({ n: integer }),
    pet: object({ name: string }, { required: ['name'] }),
  },
  Zod: {
    path: z.object({ id: z.int() }),
    query: z.object({ limit: z.int().max(9).default(5) }),
    headers: z.object({ 'x-on': z.boolean() }),
    cookies: z.object({ n: z.int().optional() }),
    pet: z.object({ name: z.string() }),
  },
  Valibot: {
    path: described(v.object({ id: v.number() })),
    query: described(v.object({ limit: v.optional(v.pipe(v.number(), v.maxValue(9)), 5) })),
    headers: described(v.object({ 'x-on': v.boolean() })),
    cookies: described(v.object({ n: v.optional(v.number()) })),
    pet: described(v.object({ name: v.string() })),
  },
  ArkType: {
    path: type({ id: 'number.integer' }),
    query: type({ limit: 'number <= 9 = 5' }),
    headers: type({ 'x-on': 'boolean' }),
    cookies: type({ 'n?': 'number' }),
    pet: type({ name: 'string' }),
  },
};

describe.each(Object.entries(LIBRARIES))('a contract in %s', (_, { pet, ...groups }) => {
  const seen: any[] = [];
  const routes = [
    Put(
      '/pets/:id',
      { ...groups, body: pet, responses: { 200: pet } },
      (request: any) => (seen.push(request), ok(request.body.name === 'bad' ? {} : request.body)),
    ),
  ];
  const headers = { 'x-on': 'true', cookie: 'n=2' };

  it('decodes and checks the request and the response', async () => {
    const { send } = await serveApi({ routes });
    expect((await send('/pets/1', { method: 'PUT', headers, json: { name: 'a' } })).body).toEqual({
      name: 'a',
    });
    expect(seen.pop()).toMatchObject({
      path: { id: 1 },
      query: { limit: 5 },
      headers: { 'x-on': true },
      cookies: { n: 2 },
    });
    const { errors } = await send('/pets/a?limit=10', {
      method: 'PUT',
      headers: { cookie: 'n=a' },
      json: {},
    });
    expect(errors.map((error) => error.split(':')[0])).toEqual([
      'path /id',
      'query /limit',
      'header /x-on',
      'cookie /n',
      'body /name',
    ]);
    expect((await send('/pets/1', { method: 'PUT', headers, json: { name: 'bad' } })).status).toBe(500);
  });

  it('is in the document, with the shared schema under components', async () => {
    const document: any = createApi({ routes }).document();
    const { parameters, requestBody } = document.paths['/pets/{id}'].put;
    expect(parameters.map((one) => [one.name, one.in, one.required])).toEqual([
      ['id', 'path', true],
      ['limit', 'query', false],
      ['x-on', 'header', true],
      ['n', 'cookie', false],
    ]);
    expect(requestBody.content['application/json'].schema).toEqual({
      $ref: '#/components/schemas/PutPetsIdBody',
    });
    await loadSpec(document, { strict: true });
  });

  it('must have each path parameter', () => {
    expect(() => createApi({ routes: [Get('/:owner/:id', { path: groups.path }, () => ok(1))] })).toThrow(
      'lacks the parameter "owner"',
    );
  });
});

it("keeps a Standard Schema's messages, transforms and async checks, with or without a JSON Schema", async () => {
  const query = v.object({ n: v.pipe(v.string(), v.transform(Number)) });
  const headers = z.object({ authorization: z.string() });
  const body = z.object({
    name: z
      .string()
      .trim()
      .refine(async (name) => name !== 'taken', 'is taken'),
    file: z.file(),
  });
  const route = Post(
    '/x',
    {
      query,
      headers,
      body: { content: { 'multipart/form-data': body } },
      responses: { 200: z.object({ all: z.array(z.unknown()) }) },
    },
    async (request) =>
      ok({
        all: [
          request.query.n,
          request.headers.authorization,
          request.body.name,
          await request.body.file.text(),
        ],
        secret: 1,
      }) as any,
  );
  const { url } = await serveApi({ routes: [route] });
  const post = async (name) => {
    const form = new FormData();
    form.append('name', name);
    form.append('file', new File(['bytes'], 'a'));
    return (
      await fetch(`${url}/x?n=2`, { method: 'POST', body: form, headers: { authorization: 'a' } })
    ).json();
  };
  expect(await post(' Rex ')).toEqual({ all: [2, 'a', 'Rex', 'bytes'] });
  expect((await post('taken')).errors).toEqual([{ in: 'body', pointer: '/name', message: 'is taken' }]);
});

it('names recursive schemas, and keeps those of the document', async () => {
  const Tree = z.object({
    get kids() {
      return z.array(Tree);
    },
  });
  const spec = await loadSpec(documentWith({}, { components: { schemas: { Pet: string } } }));
  const routes = [
    Post(
      '/trees',
      {
        body: Tree,
        responses: { 200: z.object({}).meta({ id: 'Pet' }), 201: { $ref: '#/components/schemas/Pet' } },
      },
      () => ok({}) as any,
    ),
  ];
  const { schemas }: any = createApi({ spec, routes }).document().components;
  expect(schemas).toMatchObject({
    Pet: string,
    PetOutput: { type: 'object' },
    PostTreesBody: { properties: { kids: { items: { $ref: '#/components/schemas/PostTreesBody' } } } },
  });
  expect(Object.keys(spec.document.paths)).toEqual(['/x']);
});

it.each([
  [[Get('/a/:x', () => ok(1)), Get('/a/{y}', () => ok(1))], 'cannot be told apart from GET /a/{x}'],
  [[Get('/a', { path: object({ id: string }) }, () => ok(1))], 'no place for the parameter "id"'],
  [[Get('/a', { security: [{ key: [] }] }, () => ok(1))], '"key" is not defined'],
  [[Get('/a', { responses: { ok: null } }, () => ok(1))], '"ok" is not a status'],
  [
    [Post('/a', { body: { $ref: '#/components/schemas/Gone' } }, () => ok(1))],
    'nothing at #/components/schemas/Gone',
  ],
  [[Get('/a')], 'must have a function'],
])('does not start with a wrong route: %#', (routes, message) => {
  expect(() => createApi({ routes } as any)).toThrow(message);
});

it("is guarded by the document's security, and can stand hidden at the root", async () => {
  const more = {
    servers: [{ url: '/v1' }],
    security: [{ key: [] }],
    components: { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } },
  };
  const routes = [
    Get('/a', () => ok(1)),
    Get('/health', { hidden: true, atRoot: true, security: [] }, () => ok(1)),
    Post('/x', { hidden: true }, () => ok(1)),
  ];
  const { get, send, api } = await serveApi({
    spec: await loadSpec(documentWith({}, more)),
    routes,
    security: { key: () => false },
  });
  expect([(await get('/v1/a')).status, (await get('/health')).status, (await send('/v1/x')).status]).toEqual([
    401, 200, 401,
  ]);
  expect(Object.keys(api.document().paths)).toEqual(['/x', '/a']);
});

describe('a decorated controller', () => {
  @Controller('/shops/:shop/')
  class Shops {
    @Get()
    @Post()
    @Put()
    @Patch()
    @Delete()
    @Head()
    @Options()
    all({ path, query, body }) {
      return ok({ path, query, body });
    }
    @Post('pick/{id}', { query: object({ n: integer }) })
    pick(
      @Path('shop') shop,
      @Param('id') id,
      @Query('n') n,
      @Queries() query,
      @Header('X-A') a,
      @Headers() headers,
      @Cookie('c') c,
      @Body() body,
      @BodyProp('b') b,
    ) {
      return ok([shop, id, n, query, a, headers['x-b'], c, body, b]);
    }
    @Post('upload')
    async upload(@FormField('title') title, @UploadedFile('cover') cover, @UploadedFiles('pages') pages) {
      return ok([title, await cover.text(), pages.length]);
    }
    @Get('host')
    host(@Req() req, @RequestProp('user') user, @Ip() ip, @UserAgent() agent, @Res() respond) {
      setTimeout(() => respond(ok([req.originalUrl, user, ip, agent])));
    }
    @Get('skip')
    skip(@Query('fail') fail, @Next() next) {
      next(fail && Object.assign(new Error('No'), { statusCode: 403 }));
    }
  }
  const host = (api) =>
    express().use(
      (req: any, _res, next) => ((req.user = 'u'), next()),
      toExpress(api),
      (_req, res) => res.sendStatus(418),
    );
  const start = (more = {}) => serveApi({ controllers: [Shops], host, ...more });

  it('serves each method under its prefix, and hands over text where there is no contract', async () => {
    const { send } = await start();
    for (const method of ['GET', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'])
      expect((await send('/shops/a', { method })).status).toBe(200);
    expect((await send('/shops/a?q=1&l=a&l=b', { json: [1] })).body).toEqual({
      path: { shop: 'a' },
      query: { q: '1', l: ['a', 'b'] },
      body: [1],
    });
  });

  it('picks values for parameters', async () => {
    const { send, url } = await start();
    const response = await send('/shops/s/pick/1?n=2', {
      json: { b: 3 },
      headers: { 'x-a': 'a', 'x-b': 'b', cookie: 'c=c' },
    });
    expect(response.body).toEqual(['s', '1', 2, { n: 2 }, 'a', 'b', 'c', { b: 3 }, 3]);
    const body = new FormData();
    for (const [name, value] of Object.entries({
      title: 't',
      cover: new File(['c'], 'c'),
      pages: new File(['p'], 'p'),
    }))
      body.append(name, value);
    expect(await (await fetch(`${url}/shops/s/upload`, { method: 'POST', body })).json()).toEqual([
      't',
      'c',
      1,
    ]);
  });

  it.each([
    [0, '127.0.0.1'],
    [1, '192.0.2.2'],
  ])('answers through a callback, and with trustProxy: %d sees %s', async (trustProxy, ip) => {
    const response = await (
      await start({ trustProxy })
    ).get('/shops/s/host', { headers: { 'user-agent': 'a', 'x-forwarded-for': '192.0.2.1, 192.0.2.2' } });
    expect(response.body).toEqual(['/shops/s/host', 'u', ip, 'a']);
  });

  it('passes a request or an error on', async () => {
    const { get } = await start();
    expect([(await get('/shops/s/skip')).status, (await get('/shops/s/skip?fail=1')).status]).toEqual([
      418, 403,
    ]);
  });
});

it('lets a plain function answer through its second parameter', async () => {
  const { get } = await serveApi({
    routes: [Get('/later', (_, respond) => void setTimeout(() => respond(ok(1))))],
  });
  expect((await get('/later')).body).toBe(1);
});
