import { setTimeout } from 'node:timers/promises';
import express from 'express';
import express4 from 'express4';
import { describe, expect, it, vi } from 'vitest';
import { toExpress } from '../../src/entries/express.js';
import { toFetch } from '../../src/entries/fetch.js';
import { documentWith, json, serve } from '../serve.js';

const document = documentWith({ requestBody: json({}) });
const slow = async (_context, next) => (await setTimeout(20), next());
const value = { text: 'é'.repeat(100_000) };

describe.each([
  ['5', express],
  ['4', express4],
])('in Express %s', (_version, framework) => {
  const behind = (...front) =>
    serve(document, {
      middleware: [slow],
      host: (api) =>
        framework().use(...front, toExpress(api), (req, res) => req.on('end', () => res.end('other'))),
    });

  it('a listener and the API both get the body, whoever answers', async () => {
    let heard = 0;
    const { send, seen } = await behind(
      (req, _res, next) => (req.on('data', (chunk) => (heard += chunk.length)), next()),
    );
    await send('/x', { json: value });
    expect([seen[0].body, heard]).toEqual([value, 200_011]);
    expect((await send('/other', { json: 1 })).text).toBe('other');
    expect((await send('/x', { method: 'PUT', json: 1 })).status).toBe(405);
    await vi.waitFor(() => expect(heard).toBe(200_013));
  });

  it.each([
    ['drained it', (req, _res, next) => req.resume().on('end', next)],
    ['took its start', (req, _res, next) => req.once('data', () => (req.pause(), next()))],
    [
      'reads beside us',
      (req, _res, next) => (
        req.on('readable', () => {
          while (req.read());
        }),
        next()
      ),
    ],
  ])('a body is a logged 500 after middleware that %s', async (_what, front) => {
    const { send, logged } = await behind(framework.urlencoded({ extended: false }), front);
    for (const headers of [{}, { 'transfer-encoding': 'chunked' }])
      expect((await send('/x', { json: value, headers })).status).toBe(500);
    expect(logged).toEqual(Array(2).fill(expect.stringContaining('has consumed a body')));
  });

  it('an empty object that a parser has read is a body', async () => {
    const { send, seen } = await behind(framework.json());
    for (const headers of [{}, { 'transfer-encoding': 'chunked' }]) await send('/x', { json: {}, headers });
    expect(seen.map(({ body }) => body)).toEqual([{}, {}]);
  });
});

it('a Request whose body has been read is a logged 500', async () => {
  const { api, logged } = await serve(document);
  const request = new Request('http://localhost/x', {
    method: 'POST',
    body: '{}',
    headers: { 'content-type': 'application/json' },
  });
  await request.text();
  expect([(await toFetch(api)(request)).status, logged]).toEqual([
    500,
    [expect.stringContaining('has consumed a body')],
  ]);
});
