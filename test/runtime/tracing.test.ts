import { context as contexts, createContextKey, trace } from '@opentelemetry/api';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { beforeEach, expect, test } from 'vitest';
import { currentRequest, trackRequests } from '../../src/entries/current-request.js';
import { toNodeListener } from '../../src/entries/node.js';
import { tracing } from '../../src/entries/tracing.js';
import { documentWith, serve } from '../serve.js';

const exporter = new InMemorySpanExporter();
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
beforeEach(() => exporter.reset());

test('a span has the name and the attributes of the HTTP conventions', async () => {
  const { send } = await serve(documentWith({}), {
    middleware: [tracing()],
    handler: () => Promise.reject(new TypeError('Broken')),
  });
  await send('/x?secret=1');
  await send('/unknown');
  expect(exporter.getFinishedSpans()).toMatchObject([
    {
      name: 'POST /x',
      attributes: { 'http.route': '/x', 'url.path': '/x', 'url.scheme': 'http', 'error.type': 'TypeError' },
    },
    { name: 'POST', attributes: { 'http.response.status_code': 404 } },
  ]);
});

test('instrumentation-http is told the route', async () => {
  const metadata = { type: 'http' };
  const key = createContextKey('OpenTelemetry SDK Context Key RPC_METADATA');
  const host = (api) => (req, res) =>
    contexts.with(contexts.active().setValue(key, metadata), () => toNodeListener(api)(req, res));
  await (await serve(documentWith({}), { middleware: [tracing()], host })).send('/x');
  expect(metadata).toEqual({ type: 'http', route: '/x' });
});

test('the span and currentRequest() last through a stream', async () => {
  async function* events() {
    for (const wait of [10, 20]) {
      await new Promise((resolve) => setTimeout(resolve, wait));
      yield `${currentRequest()?.operation.id} ${trace.getActiveSpan()?.isRecording()}`;
    }
  }
  const responses = { 200: { description: '', content: { 'text/event-stream': {} } } };
  const { send } = await serve(documentWith({ responses }), {
    middleware: [tracing(), trackRequests()],
    handler: () => ({ status: 200, body: events() }),
  });
  expect((await send('/x')).text).toBe('data: x true\n\n'.repeat(2));
  await expect.poll(() => exporter.getFinishedSpans()).toHaveLength(1);
});
