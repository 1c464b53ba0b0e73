import { expect, it } from 'vitest';
import { compile, projectFiles, ref, specOf } from './compile.js';

const json = (schema) => ({ content: { 'application/json': { schema } } });
const spec = specOf({
  components: {
    schemas: {
      Client: { type: 'object', properties: { name: { type: 'string' } }, required: ['name'] },
      Promise: { type: 'string' },
    },
  },
  paths: {
    '/clients': {
      get: {
        operationId: 'list',
        parameters: [{ name: 'limit', in: 'query', schema: { type: 'integer', default: 20 } }],
        responses: { 200: { content: { 'application/jsonl': { itemSchema: ref('Client') } } } },
      },
      post: {
        operationId: 'new',
        requestBody: {
          required: true,
          content: { 'text/csv': {}, ...json(ref('Client')).content, 'image/*': {} },
        },
        responses: {
          201: {
            ...json(ref('Client')),
            headers: { 'X-Left': { required: true, schema: { type: 'integer' } } },
          },
          default: json(ref('Promise')),
        },
      },
    },
    '/export': {
      put: {
        operationId: 'export',
        description: 'Not for browsers',
        requestBody: {
          content: {
            'multipart/form-data': {
              schema: { properties: { description: { type: 'string', format: 'binary' } } },
            },
          },
        },
        responses: { 200: { content: { 'text/csv': {}, ...json(ref('Client')).content } } },
      },
    },
    '/clients/{id}': {
      get: {
        operationId: 'photo',
        parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }],
        responses: { 200: { content: { 'image/png': {} } }, 204: {} },
      },
    },
  },
});

const use = `
import { orThrow } from 'openapi-scaffold/client';
import { createClient } from './generated/client.js';
import type { NewRequest, NewResponse } from './generated/index.js';

const client = createClient({ baseUrl: '/' });
export const forward = async (request: NewRequest): Promise<NewResponse> => client.new(request);

export async function use(): Promise<unknown> {
  for await (const { name } of (await client.list()).body) name.toUpperCase();
  await client.list({ query: {} });
  (await client.export({ body: { description: new Blob([]) } }, { accept: 'application/json' })).body.name.toUpperCase();
  // @ts-expect-error it may be text
  (await client.export()).body.name;
  (await orThrow(client.new({ body: { name: 'a' } }))).name.toUpperCase();
  await client.new({ contentType: 'text/csv', body: 'a' });
  await client.new({ contentType: 'image/png', body: new Uint8Array() });
  const made = await client.new({ body: { name: 'a' } });
  const photo = await client.photo({ path: { id: 1 } });
  // @ts-expect-error a path parameter is missing
  await client.photo({});
  // @ts-expect-error the parameter has another type
  await client.list({ query: { limit: '1' } });
  // @ts-expect-error the body is of another media type
  await client.new({ body: 'a' });
  // @ts-expect-error the status is not documented
  if (photo.status === 404) return;
  return [made.status === 201 ? made.body.name + made.headers['x-left'].toFixed() : made.body.length, photo.status === 200 && photo.body.size];
}
`;

it.each([[['lib.es2023.d.ts']], [['lib.es2023.d.ts', 'lib.dom.d.ts', 'lib.dom.iterable.d.ts']]])(
  "types the client from the controller's types, with %j",
  (lib) => expect(compile({ ...projectFiles('p', spec), 'p/use.ts': use }, { lib })('p/')).toEqual([]),
);

it('holds no descriptions, and of the schemas only those of responses', () => {
  const [, text] = Object.entries(projectFiles('a', spec)).find(([path]) => path.endsWith('client.ts'))!;
  expect(text).not.toMatch(/Not for browsers|spec\.js/);
  expect(text).not.toContain('"description"');
  expect(text).toContain('"Client": {"type":"object","properties":{"name":');
});
