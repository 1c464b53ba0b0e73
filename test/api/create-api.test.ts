import { describe, expect, it } from 'vitest';
import { loadSpec } from '../../src/entries/parse.js';
import { toNodeListener } from '../../src/hosts/node.js';
import {
  Controller,
  createApi,
  Get,
  HttpError,
  NotFound,
  NotImplemented,
  Post,
} from '../../src/entries/index.js';
import { documentWith, json, listen, serve, string } from '../serve.js';

const document = documentWith({ responses: { 200: { description: '', ...json(string) } } });
const spec = await loadSpec(document);
const throwing = (error) => () => Promise.reject(error);

@Controller({ run: Post('/x') })
abstract class Base {}

class Greeter extends Base {
  greeting = 'hello';
  run() {
    return { status: 200, body: this.greeting };
  }
}

describe('binding', () => {
  it.each([
    ['a class', { controllers: [Greeter] }, 'hello'],
    ['an instance', { controllers: [Object.assign(new Greeter(), { greeting: 'hi' })] }, 'hi'],
    [
      'a handler named by its route',
      { handlers: { 'POST /x': () => ({ status: 200, body: 'plain' }) } },
      'plain',
    ],
    [
      'a fallback for a stub',
      {
        handlers: { x: throwing(new NotImplemented()) },
        unimplemented: () => ({ status: 200, body: 'mock' }),
      },
      'mock',
    ],
  ])('serves %s', async (_, options, body) => {
    const { send } = await listen(toNodeListener(createApi({ spec, ...options })));
    expect((await send('/x')).body).toBe(body);
  });

  it('answers 501 where nothing is bound', async () => {
    expect((await (await listen(toNodeListener(createApi({ spec })))).send('/x')).status).toBe(501);
  });

  const Stale = class Stale {};
  Controller({ gone: Get('/gone') })(Stale, { kind: 'class' });
  it.each([
    [{ handlers: { y: () => {} } }, 'no operation for the handlers "y"'],
    [
      { controllers: [Greeter], handlers: { x: () => {} } },
      'Greeter.run and handlers["x"] both serve POST /x',
    ],
    [{ controllers: [class Plain {}] }, 'Plain is not a controller'],
    [{ controllers: [Stale] }, 'Stale.gone serves GET /gone, which the document does not have'],
    [{ spec: { ...spec, format: 99 } }, 'Run `scaffold sync`'],
    [{ spec: document }, 'await loadSpec(document)'],
  ])('does not start with a mistake: %#', (options, message) => {
    expect(() => createApi({ spec, ...options } as any)).toThrow(message);
  });
});

describe('errors', () => {
  it('shows an HttpError', async () => {
    const error = new HttpError(429, 'Slow down', {
      headers: { 'Retry-After': 5 },
      extensions: { code: 'slow' },
    });
    const { send, logged } = await serve(document, { handler: throwing(error) });
    const { body, headers } = await send('/x');
    expect([body, headers['retry-after'], logged]).toEqual([
      { title: 'Too Many Requests', status: 429, detail: 'Slow down', code: 'slow' },
      '5',
      [],
    ]);
  });

  it.each([new Error('s3cret'), 's3cret', null])('logs %o and shows nothing of it', async (error) => {
    const { send, logged } = await serve(document, { handler: throwing(error) });
    expect([(await send('/x')).body, logged.length]).toEqual([
      { title: 'Internal Server Error', status: 500 },
      1,
    ]);
  });

  it('reshapes problems with formatError', async () => {
    const formatError = ({ status, title, detail }) => ({ body: { code: status, message: detail ?? title } });
    const { send } = await serve(document, { handler: throwing(new NotFound('No such pet')), formatError });
    expect((await send('/x')).body).toEqual({ code: 404, message: 'No such pet' });
    const { body, headers } = await send('/x', { method: 'PUT' });
    expect([body, headers.allow, headers['content-type']]).toEqual([
      { code: 405, message: 'Method Not Allowed' },
      'POST',
      'application/json',
    ]);
  });

  it('survives a formatter that throws', async () => {
    const { send } = await serve(document, { formatError: () => JSON.parse('{') });
    expect((await send('/nowhere')).status).toBe(500);
  });
});
