import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { createApi, defineErrors, Get, Inject } from '../../src/entries/index.js';
import { loadSpec } from '../../src/entries/parse.js';
import { documentWith, object, serveApi, string } from '../serve.js';

const handler = () => ({ status: 204 });
const spec = await loadSpec(documentWith({}));
const precompiled = { ...spec, precompiled: { formats: {}, validators: {} } };
beforeAll(() => void vi.stubGlobal('SCAFFOLD_LEAN', true));
afterAll(() => void vi.unstubAllGlobals());

// The first call of a factory such as Get keeps everything, so these run in order.
it('a lean bundle does not start without its formats', () => {
  expect(() => createApi({ spec })).toThrow('"precompile": true');
});

it('a lean bundle serves hand-written routes only once one has been made with a factory', () => {
  expect(createApi({ spec: precompiled, routes: [] }).routes()).toMatchObject([{ path: '/x' }]);
  expect(() => createApi({ routes: [{ method: 'GET', path: '/a', handler }] })).toThrow(
    'must be made with Get',
  );
  expect(createApi({ routes: [Get('/a', handler)] }).routes()).toMatchObject([{ path: '/a' }]);
});

it('a lean bundle checks a format that only a hand-written route has', async () => {
  const routes = [Get('/a', { query: object({ id: { ...string, format: 'uuid' } }) }, handler)];
  const { get } = await serveApi({ spec: precompiled, routes });
  expect((await get('/a?id=1')).status).toBe(400);
});

it('a lean bundle describes the errors that it defines', () => {
  const errors = defineErrors({ Sold: { status: 409, message: 'Sold', operations: ['x'] } });
  const { paths } = createApi({ spec: precompiled, errors }).document() as any;
  expect(paths['/x'].post.responses[409]).toEqual({ $ref: '#/components/responses/Sold' });
});

it("a lean bundle gives a subclass its parent's dependencies where it passes them on", async () => {
  class Parent {
    constructor(readonly name?: string) {}
  }
  Inject('name')(Parent, undefined, 0);
  class Child extends Parent {
    constructor(_first?: number, name?: string) {
      super(name);
    }
  }
  const api = createApi({ spec: precompiled, providers: [Child, { provide: 'name', useValue: 'Ann' }] });
  expect((await api.resolve(Child)).name).toBe('Ann');
});
