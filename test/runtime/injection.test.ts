import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { toNodeListener } from '../../src/hosts/node.js';
import {
  Controller,
  createApi,
  CurrentRequest,
  Get,
  Inject,
  inject,
  token,
} from '../../src/entries/index.js';
import { serveApi } from '../serve.js';

const Url = token<string>('Url');
const Database = token<{ url: string }>('Database');
class Store {
  constructor(readonly database = inject(Database)) {}
}
class Session {
  user = inject(CurrentRequest).header('x-user');
}

@Controller()
class Pets {
  store = inject(Store);
  constructor(@Inject('name') readonly name: string) {}

  @Get('/pets')
  list(_request, @Inject(Session) session: Session, @Inject(Session) again: Session) {
    return {
      status: 200,
      body: { url: this.store.database.url, name: this.name, user: session.user, same: session === again },
    };
  }
}

const providers = [
  Store,
  { provide: Database, useFactory: async (url = inject(Url)) => (await delay(5), { url }) },
  { provide: Url, useFactory: async () => 'real' },
  { provide: 'name', useValue: 'shop' },
  { provide: Session, scope: 'request' },
];

it('injects classes, values, async factories and what is made for each request', async () => {
  const { get } = await serveApi({ controllers: [Pets], providers });
  const [a, b] = await Promise.all(['a', 'b'].map((user) => get('/pets', { headers: { 'x-user': user } })));
  expect([a.body, b.body.user]).toEqual([{ url: 'real', name: 'shop', user: 'a', same: true }, 'b']);
});

it('lets a later provider replace an earlier one, and shares nothing between APIs', async () => {
  const real = await serveApi({ controllers: [Pets], providers });
  const fake = await serveApi({
    controllers: [Pets],
    providers: [...providers, { provide: Database, useValue: { url: 'fake' } }],
  });
  expect([(await real.get('/pets')).body.url, (await fake.get('/pets')).body.url]).toEqual(['real', 'fake']);
});

it('makes a lazy singleton once, when it is first asked for', async () => {
  const useFactory = vi.fn(async () => 1);
  const routes = [Get('/n', async ({ context }) => ({ status: 200, body: await context.resolve('n') }))];
  const { get, api } = await serveApi({ routes, providers: [{ provide: 'n', useFactory, lazy: true }] });
  await api.ready;
  expect(useFactory).not.toHaveBeenCalled();
  expect((await Promise.all([get('/n'), get('/n')])).map(({ body }) => body)).toEqual([1, 1]);
  expect(useFactory).toHaveBeenCalledTimes(1);
});

it('makes a controller for each request when its provider says so', async () => {
  class Me {
    session = inject(Session);
    @Get('/me')
    me() {
      return { status: 200, body: [this.session.user] };
    }
  }
  const { get } = await serveApi({
    controllers: [Me],
    providers: [
      { provide: Me, scope: 'request' },
      { provide: Session, scope: 'request' },
    ],
  });
  for (const user of ['a', 'b'])
    expect((await get('/me', { headers: { 'x-user': user } })).body).toEqual([user]);
});

it('disposes of singletons on close, the newest first, whatever fails', async () => {
  const closed: string[] = [];
  class Outer {
    inner = inject('inner');
    [Symbol.asyncDispose]() {
      closed.push('outer');
      throw new Error('stuck');
    }
  }
  const api = createApi({
    routes: [],
    providers: [
      Outer,
      { provide: 'inner', useFactory: () => 'inner', dispose: (value) => closed.push(value) },
    ],
  });
  await expect(api.close()).rejects.toThrow('could not be disposed of');
  await api.close();
  expect(closed).toEqual(['outer', 'inner']);
});

it("keeps a request's dependencies until its stream has ended", async () => {
  const dispose = vi.fn();
  const stream = Get(
    '/s',
    { responses: { 200: { content: { 'application/jsonl': {} } } } },
    async ({ context }) => {
      await context.resolve('tx');
      async function* items() {
        yield 1;
        await once(context.signal, 'abort');
      }
      return { status: 200, body: items() };
    },
  );
  const { open } = await serveApi({
    routes: [stream],
    providers: [{ provide: 'tx', scope: 'request', useFactory: () => 1, dispose }],
  });
  const [response] = await once(open('/s', { method: 'GET' }).end(), 'response');
  await once(response, 'data');
  expect(dispose).not.toHaveBeenCalled();
  response.destroy();
  await vi.waitUntil(() => dispose.mock.calls.length === 1, { timeout: 20_000 });
});

class Egg {
  hen = inject<unknown>('hen');
}
const named = [
  { provide: 'name', useValue: '' },
  { provide: Session, scope: 'request' },
];
it.each([
  [
    { controllers: [Pets], providers: [Store, ...named] },
    'Nothing provides Database: Pets → Store → Database.',
  ],
  [{ controllers: [Pets], providers: [named[0]] }, 'Nothing provides Session: Pets.list → Session.'],
  [{ providers: [Egg, { provide: 'hen', useFactory: () => inject(Egg) }] }, 'circular: hen → Egg → hen.'],
  [
    { providers: [{ provide: 'a', scope: 'request', inject: ['b'], useFactory: () => 1 }] },
    'Nothing provides b: a → b.',
  ],
  [
    { providers: [Session] },
    'A singleton cannot hold what is made for each request: Session → CurrentRequest.',
  ],
])('fails at start-up and shows the chain: %#', (options, message) => {
  expect(() => createApi({ routes: [], ...options } as any)).toThrow(message);
});

it.each([
  [
    [
      { provide: 'a', useFactory: async () => inject('b') },
      { provide: 'b', useFactory: async () => inject('a') },
    ],
    'circular',
  ],
  [[{ provide: 'a', useFactory: () => Promise.reject(new Error('refused')) }], 'refused'],
])('rejects `ready` and answers 503 when an async start fails: %#', async (list, message) => {
  const host = (api) => ((failure = api.ready.catch(String)), toNodeListener(api));
  let failure;
  const { get } = await serveApi({ routes: [Get('/a', () => ({ status: 204 }))], providers: list, host });
  expect([await failure, (await get('/a')).status]).toEqual([expect.stringContaining(message), 503]);
});

it('says where inject works', () => {
  expect(() => new Store()).toThrow('inject(Database) works only while');
});
