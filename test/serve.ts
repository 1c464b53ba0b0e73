import { once } from 'node:events';
import http from 'node:http';
import { afterEach } from 'vitest';
import { loadSpec } from '../src/entries/parse.js';
import { toNodeListener } from '../src/hosts/node.js';
import { createApi } from '../src/entries/index.js';
import { operationsOf } from '../src/spec/operation.js';

const servers: http.Server[] = [];
afterEach(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const json = (schema) => ({ content: { 'application/json': { schema } } });
export const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
export const arrayOf = (items, more = {}) => ({ type: 'array', items, ...more });
export const [integer, string] = [{ type: 'integer' }, { type: 'string' }];

/** A document with one operation, named `x`. */
export function documentWith(operation, { path = '/x', method = 'post', ...more }: any = {}) {
  const paths = {
    [path]: { [method]: { operationId: 'x', responses: { 204: { description: '' } }, ...operation } },
  };
  return { openapi: '3.1.0', info: { title: 'Test', version: '1' }, paths, ...more };
}

/** Starts a server on loopback until the test ends. `send` writes its URL exactly as given. */
export async function listen(listener) {
  const server = http.createServer(listener).listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  const { port } = server.address() as any;
  const open = (path, { method = 'POST', headers = {} }: any = {}) =>
    http.request({ host: '127.0.0.1', port, path, method, headers, agent: false });
  const send = async (path, { body, json: value, headers, ...options }: any = {}) => {
    const type = value === undefined ? {} : { 'content-type': 'application/json' };
    const request = open(path, { ...options, headers: { ...type, ...headers } });
    const [response] = await once(
      request.end(value === undefined ? body : JSON.stringify(value)),
      'response',
    );
    request.on('error', () => {});
    const bytes = Buffer.concat(await response.toArray());
    const text = bytes.toString();
    const parsed =
      text && /^application\/(.+\+)?json$/.test(response.headers['content-type'])
        ? JSON.parse(text)
        : undefined;
    const errors = parsed?.errors?.map((error) => `${error.in} ${error.pointer}: ${error.message}`);
    return { status: response.statusCode, headers: response.headers, bytes, text, body: parsed, errors };
  };
  return { server, port, url: `http://127.0.0.1:${port}`, open, send };
}

/** Serves a document with one handler for all operations. `seen` has what it received, `logged` what was logged. */
export async function serve(
  document,
  { handler = () => ({ status: 204 }), load, host = toNodeListener, ...options }: any = {},
) {
  const spec = await loadSpec(document, load);
  const seen: any[] = [];
  const logged: string[] = [];
  const log = (fields, message) => logged.push(`${message} ${fields.err?.message ?? ''}`.trim());
  const record = (request) => {
    seen.push(request);
    return handler(request);
  };
  const handlers = Object.fromEntries(operationsOf(spec.document).map(({ id }) => [id, record]));
  const api = createApi({ spec, handlers, logger: { error: log, warn: log }, ...options });
  return { ...(await listen(host(api))), api, seen, logged };
}

/** Serves one operation that takes a JSON body. */
export function serveSchema(schema, { schemas, openapi = '3.1.0', ...options }: any = {}) {
  return serve(
    documentWith(
      { requestBody: { required: true, ...json(schema) } },
      { openapi, components: { schemas: schemas ?? {} } },
    ),
    options,
  );
}

/** Serves an API of hand-written routes. `logged` has each log line's fields and message. */
export async function serveApi({ host = toNodeListener, ...options }: any) {
  const logged: any[] = [];
  const log = (fields, message) => logged.push({ ...fields, message });
  const api = createApi({ logger: { error: log, warn: log, info: log }, ...options });
  const { send, ...rest } = await listen(host(api));
  return { ...rest, api, logged, send, get: (url, more = {}) => send(url, { method: 'GET', ...more }) };
}
