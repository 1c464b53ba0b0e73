import { expect, it } from 'vitest';
import { createApi, defineErrors, Get, Post } from '../../src/entries/index.js';
import { serveApi } from '../serve.js';

const throwing = (error) => [Get('/x', { operationId: 'x' }, () => Promise.reject(error))];
const errorWith = (fields) => Object.assign(new Error('Why'), fields);

it.each([
  [
    { statusCode: 409, code: 'TAKEN' },
    { status: 409, detail: 'Why', code: 'TAKEN' },
  ],
  [{ code: 404 }, { status: 404, detail: 'Why' }],
  [{ code: 'NOT_FOUND' }, { status: 404, detail: 'Why', code: 'NOT_FOUND' }],
  [{ statusCode: 401, expose: false }, { status: 401 }],
  [{ statusCode: 503 }, { status: 503 }],
  [{ status: 404 }, { status: 500 }],
  [{ statusCode: 200, code: 'ENOENT' }, { status: 500 }],
])('answers an error with %j as %j', async (fields, problem) => {
  const { get } = await serveApi({ routes: throwing(errorWith(fields)) });
  expect((await get('/x')).body).toEqual({ title: expect.any(String), ...problem });
});

const errors = defineErrors({
  Sold: {
    status: 409,
    message: (id: number) => `Pet ${id} is sold`,
    description: 'The pet is sold',
    operations: ['x'],
  },
  Closed: { status: 503, message: 'The shop is closed' },
});

it('throws and documents the errors of a catalogue', async () => {
  const routes = [
    ...throwing(errors.Sold(7)),
    Get('/y', { errors: [errors.Closed] }, () => ({ status: 204 })),
  ];
  const { get, api } = await serveApi({ routes, errors });
  expect((await get('/x')).body).toEqual({
    title: 'Conflict',
    status: 409,
    code: 'Sold',
    detail: 'Pet 7 is sold',
  });
  const { paths, components }: any = api.document();
  expect([paths['/x'].get.responses, paths['/y'].get.responses]).toEqual([
    { 409: { $ref: '#/components/responses/Sold' } },
    { 503: { $ref: '#/components/responses/Closed' } },
  ]);
  expect(components.responses.Sold.description).toBe('The pet is sold');
  expect(() => createApi({ routes: [], errors })).toThrow('names the operation "x"');
});

it("uses the user's own checks and messages, and the simple formatter", async () => {
  const body = {
    type: 'object',
    properties: {
      zip: { type: 'string', pattern: '^\\d{5}$', 'x-message': 'must be five digits' },
      from: {},
      to: {},
    },
  };
  const custom = {
    book: ({ body }) =>
      body.from > body.to ? [{ in: 'body', pointer: '/to', message: 'must not be before from' }] : [],
  };
  const { send } = await serveApi({
    routes: [Post('/x', { operationId: 'book', body }, () => ({ status: 204 }))],
    validate: { custom },
    formatError: 'simple',
  });
  expect((await send('/x', { json: { zip: '1' } })).body).toEqual({
    message: 'body/zip must be five digits',
  });
  expect((await send('/x', { json: { from: 2, to: 1 } })).body).toEqual({
    message: 'body/to must not be before from',
  });
  expect((await send('/x', { json: { from: 1, to: 2 } })).status).toBe(204);
});
