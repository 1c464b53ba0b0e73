import { once } from 'node:events';
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { toExpress } from '../../src/entries/express.js';
import { createApi, NotFound, NotImplemented, token } from '../../src/entries/index.js';
import { serve } from '../../src/entries/node.js';
import { loadSpec } from '../../src/entries/parse.js';
import { documentWith, json, listen, object } from '../serve.js';

const logger = { error() {}, warn() {} };
const answering = (type) => ({ responses: { 200: { description: '', content: { [type]: {} } } } });
const apiOf = async (operation, x, options = {}) =>
  createApi({
    spec: await loadSpec(documentWith(operation, { servers: [{ url: '/v1' }] })),
    handlers: x ? { x } : {},
    logger,
    ...options,
  });

async function started(api, options = {}) {
  vi.spyOn(console, 'log').mockImplementation(() => {});
  const serving = await serve(api, { port: 0, host: '127.0.0.1', signals: false, ...options });
  const agent = new http.Agent({ keepAlive: true });
  onTestFinished(() => (agent.destroy(), serving.close().catch(() => {})));
  const request = () =>
    http
      .request(`${serving.url}/x`, { method: 'POST', agent })
      .on('error', () => {})
      .end();
  return { ...serving, request };
}

describe('serve', () => {
  it('lets a large answer reach a slow client whole', async () => {
    const { request, close } = await started(
      await apiOf(answering('application/octet-stream'), () => ({ status: 200, body: new Uint8Array(2e7) })),
    );
    const [response] = await once(request(), 'response');
    const closed = close();
    await sleep(200);
    expect(Buffer.concat(await response.toArray())).toHaveLength(2e7);
    await closed;
  });

  it.each([false, true])(
    'finishes a handler before the providers close; its client left: %s',
    async (leaves) => {
      const order: string[] = [];
      const providers = [
        { provide: token('db'), useFactory: () => ({}), dispose: () => void order.push('disposed') },
      ];
      const slow = async () => (
        order.push('begun'),
        await sleep(300),
        order.push('finished'),
        { status: 204 }
      );
      const { request, close } = await started(await apiOf({}, slow, { providers }));
      const sent = request();
      await expect.poll(() => order, { interval: 5 }).toContain('begun');
      const closed = close();
      if (leaves) sent.destroy();
      else expect((await once(sent, 'response'))[0].resume().headers.connection).toBe('close');
      await closed;
      expect(order).toEqual(['begun', 'finished', 'disposed']);
    },
  );

  it('tells an event stream to end, and ends it whole', async () => {
    async function* events(signal) {
      yield 'first';
      await once(signal, 'abort');
    }
    const { request, close } = await started(
      await apiOf(answering('text/event-stream'), ({ context }) => ({
        status: 200,
        body: events(context.signal),
      })),
    );
    const [response] = await once(request(), 'response');
    await once(response, 'readable');
    await close();
    expect(String(Buffer.concat(await response.toArray()))).toBe('data: first\n\n');
  });

  it("keeps a connection longer than a load balancer does, and gives the API's own 404 behind an app", async () => {
    const api = await apiOf({}, () => ({ status: 204 }), { formatError: 'simple' });
    const { url } = await started(api, { app: express().use(toExpress(api)) });
    const response = await fetch(`${url}/nothing`);
    expect(Number(/timeout=(\d+)/.exec(response.headers.get('keep-alive')!)![1])).toBeGreaterThan(600);
    expect([response.status, await response.json()]).toEqual([404, { message: expect.any(String) }]);
  });

  it('names a port that is taken, or is none', async () => {
    const { port } = await listen(() => {});
    await expect(started(await apiOf({}, undefined), { port })).rejects.toThrow(/Cannot listen.*EADDRINUSE/);
    await expect(started(await apiOf({}, undefined), { port: 70000 })).rejects.toThrow(/port must be/);
  });
});

describe('toExpress in an app whose routes move over', () => {
  const withBody = { requestBody: { required: true, ...json(object({}, { required: ['a'] })) } };

  it('passes what is not implemented on untouched, though the document would refuse it', async () => {
    const middleware = [(context, next) => (context.setHeader('x-seen', '1'), next())];
    const app = express().use(
      toExpress(await apiOf(withBody, undefined, { middleware }), { passUnimplemented: true }),
    );
    const { send } = await listen(
      app.use(express.text({ type: '*/*' }), (req, res) => res.send(`old ${req.body}`)),
    );
    for (const method of ['POST', 'PUT']) {
      const { text, headers } = await send('/v1/x', { method, json: [1] });
      expect([text, headers['x-seen']]).toEqual(['old [1]', undefined]);
    }
  });

  it.each([
    [new Error('Broken'), 599],
    ['route', 599],
    [new NotFound(), 404],
    [new NotImplemented(), 501],
  ])("hands only unexpected errors to the app's handler: %s", async (error, status) => {
    const app = express().use(toExpress(await apiOf({}, () => Promise.reject(error)), { passErrors: true }));
    const { send } = await listen(app.use((_error, _req, res, _next) => res.status(599).end()));
    expect((await send('/v1/x')).status).toBe(status);
  });
});
