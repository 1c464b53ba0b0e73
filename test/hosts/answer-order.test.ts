import { once } from 'node:events';
import net from 'node:net';
import { gzipSync } from 'node:zlib';
import express from 'express';
import { describe, expect, it, vi } from 'vitest';
import { currentRequest, trackRequests } from '../../src/entries/current-request.js';
import { toExpress } from '../../src/entries/express.js';
import { toFetch } from '../../src/entries/fetch.js';
import { Next, Post } from '../../src/entries/index.js';
import { accessLog } from '../../src/entries/middleware.js';
import { toNodeListener } from '../../src/entries/node.js';
import { documentWith, json, serve, serveApi } from '../serve.js';

const document = documentWith({ requestBody: json({}) });
const message = (body, more = '') =>
  Buffer.concat([
    Buffer.from(
      `POST /x HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\n${more}content-length: ${body.length}\r\n\r\n`,
    ),
    Buffer.from(body),
  ]);

/** A connection that the server has accepted, and the statuses that have come back on it. */
async function connect({ server, port }) {
  const socket = net.connect(port, '127.0.0.1');
  await Promise.all([once(server, 'connection'), once(socket, 'connect')]);
  let text = '';
  socket.on('data', (chunk) => (text += chunk)).on('error', () => {});
  return { socket, statuses: () => [...text.matchAll(/HTTP\/1\.1 (\d+)/g)].map((found) => Number(found[1])) };
}

describe.each([
  ['node:http', toNodeListener],
  ['Express', (api) => express().use(toExpress(api))],
])('on %s', (_name, toHost) => {
  async function watched(options = {}) {
    const order: string[] = [];
    const served = await serve(document, {
      handler: ({ body }) => (order.push(`handled ${body}`), { status: 204 }),
      logger: { error() {}, warn() {}, info: ({ status }) => order.push(`logged ${status}`) },
      host(api) {
        const listener = toHost(api);
        return (req, res) => {
          const { end } = res;
          res.end = (...given) => (order.push('written'), end.apply(res, given));
          listener(req, res);
        };
      },
      ...options,
    });
    return { ...served, order };
  }

  it('an answer is written before the next handler of the same turn begins', async () => {
    const served = await watched();
    const clients = [await connect(served), await connect(served)];
    for (const { socket } of clients) socket.write(message('1'));
    await vi.waitFor(() => expect(served.order).toEqual(['handled 1', 'written', 'handled 1', 'written']));
  });

  it('the access log is written once, after the answer, for a refusal too', async () => {
    const { send, order } = await watched({ middleware: [accessLog()] });
    await send('/x', { json: 1 });
    await send('/x', { body: '{', headers: { 'content-type': 'application/json' } });
    expect(order).toEqual(['handled 1', 'written', 'logged 204', 'written', 'logged 400']);
  });

  it("the access log is written in its own request's async context", async () => {
    const seen = [];
    const info = () => seen.push(currentRequest()?.header('x-n'));
    const { send } = await watched({
      middleware: [trackRequests(), accessLog()],
      logger: { error() {}, warn() {}, info },
    });
    await Promise.all(['1', '2'].map((n) => send('/x', { json: 1, headers: { 'x-n': n } })));
    expect(seen.sort()).toEqual(['1', '2']);
  });

  it('bodies that arrive with their headers are kept apart, unpacked and held to the limit', async () => {
    const served = await watched({ limits: { bodyBytes: 40 } });
    const { socket, statuses } = await connect(served);
    const zipped = message(gzipSync('3'), 'content-encoding: gzip\r\n');
    socket.write(Buffer.concat([message('1'), message('22'), zipped, message('4'.repeat(41))]));
    await vi.waitFor(() => expect(statuses()).toEqual([204, 204, 204, 413]));
    expect(served.seen.map(({ body }) => body).sort()).toEqual([1, 22, 3]);
  });

  it('a body of which only a part came with the headers is waited for', async () => {
    const served = await watched();
    const { socket, statuses } = await connect(served);
    const whole = message('1234');
    socket.write(whole.subarray(0, -2));
    await once(served.server, 'request');
    await new Promise(setImmediate);
    socket.write(whole.subarray(-2));
    await vi.waitFor(() => expect([statuses(), served.order[0]]).toEqual([[204], 'handled 1234']));
  });
});

it('on a host that may stop once it has answered, the access log is written first', async () => {
  const info = vi.fn();
  const { api } = await serve(document, {
    middleware: [accessLog()],
    logger: { error() {}, warn() {}, info },
  });
  await toFetch(api)(new Request('http://localhost/x', { method: 'POST' }));
  expect(info).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ status: 204 }), 'Answered');
});

it('on Express, a request that is passed on keeps its body, and is logged with the status that the app sent', async () => {
  class Passing {
    on(next) {
      return next();
    }
    fail() {
      throw new Error('Broken');
    }
  }
  Next()(Passing.prototype, 'on', 0);
  for (const name of ['on', 'fail'])
    Post(`/${name}`, { body: { type: 'array' } })(Passing.prototype, name, {
      value: Passing.prototype[name],
    });
  const { send, logged } = await serveApi({
    controllers: [Passing],
    middleware: [accessLog()],
    host: (api) =>
      express()
        .use(toExpress(api, { passErrors: true }), express.json(), (req, res) =>
          res.status(202).json(req.body),
        )
        .use((_error, _req, res, _next) => res.status(418).end()),
  });
  expect((await send('/on', { json: [1] })).text).toBe('[1]');
  await send('/fail', { json: [] });
  await vi.waitFor(() => expect(logged.flatMap(({ status }) => status ?? [])).toEqual([202, 418]));
});
