import { expect, it, vi } from 'vitest';
import { createApi, Get } from '../../src/entries/index.js';

it('in a lean bundle, serves hand-written routes only once one has been made with a factory', () => {
  vi.stubGlobal('SCAFFOLD_LEAN', true);
  const handler = () => ({ status: 204 });
  expect(createApi({ routes: [] }).routes()).toEqual([]);
  expect(() => createApi({ routes: [{ method: 'GET', path: '/a', handler }] })).toThrow(
    'must be made with Get',
  );
  expect(createApi({ routes: [Get('/a', handler)] }).routes()).toMatchObject([{ path: '/a' }]);
  vi.unstubAllGlobals();
});
