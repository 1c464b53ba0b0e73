import { expect, test } from 'vitest';
import { readDocument } from '../../src/parse/read-document.js';
import { ref } from './documents.js';

async function upgraded(operation: object, root = {}): Promise<any> {
  const paths = { '/pets': { post: { responses: { 204: { description: 'Done' } }, ...operation } } };
  const { spec, warnings } = await readDocument({
    swagger: '2.0',
    info: { title: 'Pets', version: '1' },
    paths,
    ...root,
  });
  expect(warnings).toEqual([]);
  return { ...spec.document, operation: spec.document.paths?.['/pets'].post };
}

const strings = { type: 'array', items: { type: 'string' } };

test.each([
  ['query', undefined, { style: 'form', explode: false }],
  ['query', 'multi', { style: 'form', explode: true }],
  ['query', 'ssv', { style: 'spaceDelimited', explode: false }],
  ['query', 'tsv', { style: 'form', explode: false, 'x-delimiter': '\t' }],
  ['header', 'pipes', { 'x-delimiter': '|' }],
])('an array in the %s with the collectionFormat %s', async (location, collectionFormat, style) => {
  const { operation } = await upgraded({
    parameters: [{ name: 'a', in: location, collectionFormat, ...strings }],
  });
  expect(operation.parameters).toEqual([{ name: 'a', in: location, schema: strings, ...style }]);
});

test('form fields with a file become a multipart body', async () => {
  const parameters = [
    { name: 'photo', in: 'formData', type: 'file', required: true },
    { name: 'tags', in: 'formData', ...strings },
  ];
  const properties = { photo: { type: 'string', format: 'binary' }, tags: strings };
  expect((await upgraded({ parameters })).operation.requestBody).toEqual({
    required: true,
    content: {
      'multipart/form-data': {
        schema: { type: 'object', properties, required: ['photo'] },
        encoding: { tags: { style: 'form', explode: false } },
      },
    },
  });
});

test("shared bodies and responses take the operation's media types", async () => {
  const schema = { $ref: '#/definitions/Pet' };
  const ok = {
    description: 'Fine',
    schema,
    examples: { 'text/csv': 'a' },
    headers: { Age: { type: 'integer' } },
  };
  const { operation, components } = await upgraded(
    {
      produces: ['text/csv'],
      parameters: [{ $ref: '#/parameters/pet' }],
      responses: { 200: { $ref: '#/responses/ok' } },
    },
    {
      definitions: { Pet: { discriminator: 'kind' } },
      parameters: { pet: { name: 'pet', in: 'body', schema } },
      responses: { ok },
    },
  );
  expect(operation.requestBody).toEqual({ content: { 'application/json': { schema: ref('Pet') } } });
  expect(operation.responses[200]).toEqual({
    description: 'Fine',
    headers: { Age: { schema: { type: 'integer' } } },
    content: { 'text/csv': { schema: ref('Pet'), example: 'a' } },
  });
  expect(components.schemas.Pet).toEqual({ discriminator: { propertyName: 'kind' } });
});

test('the host becomes a server, and security definitions become schemes', async () => {
  const securityDefinitions = {
    basic: { type: 'basic' },
    app: { type: 'oauth2', flow: 'application', tokenUrl: '/t' },
  };
  const root = { host: 'example.com', basePath: '/v1', schemes: ['https'], securityDefinitions };
  const { servers, components } = await upgraded({}, root);
  expect(servers).toEqual([{ url: 'https://example.com/v1' }]);
  expect(components.securitySchemes).toEqual({
    basic: { type: 'http', scheme: 'basic' },
    app: { type: 'oauth2', flows: { clientCredentials: { tokenUrl: '/t', scopes: {} } } },
  });
});
