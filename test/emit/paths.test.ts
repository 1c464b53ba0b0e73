import createClient from 'openapi-fetch';
import { expect, it } from 'vitest';
import { Project } from '../cli/project.js';
import { integer, object, serve, string } from '../serve.js';
import { compile } from './compile.js';

const Pet = object(
  { id: { ...integer, readOnly: true }, name: string, tag: { ...string, 'x-nullable': true, default: 'a' } },
  { required: ['id', 'name'], example: { $ref: 'http://127.0.0.1:1/never' } },
);
const schema = { $ref: '#/definitions/Pet' };
// openapi-typescript cannot read this version itself.
const document = {
  swagger: '2.0',
  info: { title: '*/ Pets', version: '1' },
  definitions: { Pet },
  paths: {
    '/shops/{shop}': {
      post: {
        description: '*/ throw 1 /*',
        parameters: [
          { name: 'shop', in: 'path', required: true, type: 'integer' },
          { name: 'pet', in: 'body', required: true, schema },
        ],
        responses: { 201: { description: '', schema } },
      },
    },
  },
};

it('with "paths", openapi-fetch is typed by the normalised document, and the API takes its calls', async () => {
  const project = new Project();
  project.write('openapi.json', document);
  project.write('scaffold.config.json', { paths: true });
  await project.sync();
  const use = `import createClient from 'openapi-fetch';
import type { paths } from './paths.js';
const { POST } = createClient<paths>();
const params = { path: { shop: 1 } };
export const id: number | undefined = (await POST('/shops/{shop}', { params, body: { name: 'a' } })).data?.id;
await POST('/shops/{shop}', { params, body: { name: 'a', tag: null } });
// @ts-expect-error
await POST('/shops/{shop}', { params, body: { name: 1 } });`;
  const files = { 'fetch/paths.ts': project.read('src/generated/paths.ts'), 'fetch/use.ts': use };
  expect(compile(files, { lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'] })('fetch/')).toEqual([]);

  const handler = ({ path, body }) => ({ status: 201, body: { id: path.shop, ...body } });
  const { POST } = createClient<any>({ baseUrl: (await serve(document, { handler })).url });
  const { data } = await POST('/shops/{shop}', {
    params: { path: { shop: 7 } },
    body: { name: 'a', tag: null },
  });
  expect(data).toEqual({ id: 7, name: 'a', tag: null });
});
