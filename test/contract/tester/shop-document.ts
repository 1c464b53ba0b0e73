const json = (schema) => ({ 'application/json': { schema } });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const answer = (schema, more = {}) => ({ description: 'OK', content: json(schema), ...more });
const errorResponses = (...statuses) =>
  Object.fromEntries(statuses.map((status) => [status, answer(ref('Error'))]));
const body = (name) => ({ required: true, content: json(ref(name)) });
const id = (name) => ({ name, in: 'path', required: true, schema: { type: 'integer', minimum: 1 } });
const object = (required, properties) => ({ type: 'object', required, properties });
const integer = (minimum, maximum) => ({ type: 'integer', minimum, maximum });
const staff = [{ staff: [] }];

/** The document of the shop in `shop-server.ts`. */
export const shopDocument = {
  openapi: '3.2.0',
  info: { title: 'Shop', version: '1' },
  servers: [{ url: 'http://shop.invalid/v1' }],
  paths: {
    '/books': {
      get: {
        operationId: 'listBooks',
        parameters: [{ name: 'limit', in: 'query', schema: integer(1, 50) }],
        responses: {
          200: answer(
            { type: 'array', items: ref('Book') },
            { headers: { 'X-Total': { required: true, schema: { type: 'integer' } } } },
          ),
          ...errorResponses(400),
        },
      },
      post: {
        operationId: 'addBook',
        security: staff,
        requestBody: body('Book'),
        responses: { 201: answer(ref('Book')), ...errorResponses(400, 401) },
      },
    },
    '/books/{bookId}': {
      parameters: [id('bookId')],
      get: { operationId: 'getBook', responses: { 200: answer(ref('Book')), ...errorResponses(400, 404) } },
      delete: {
        operationId: 'deleteBook',
        security: staff,
        responses: { 204: { description: 'Gone' }, ...errorResponses(400, 401, 404) },
      },
    },
    '/books/{bookId}/notes': {
      post: {
        operationId: 'addNote',
        parameters: [id('bookId')],
        requestBody: body('Note'),
        responses: { 201: answer(ref('Note')), ...errorResponses(400, 404) },
      },
    },
    // Like many real documents, it does not list the 404.
    '/books/{book}/notes/{noteId}': {
      get: {
        operationId: 'getNote',
        parameters: [id('book'), id('noteId')],
        responses: { 200: answer(ref('Note')), ...errorResponses(400) },
      },
    },
    '/users': {
      post: {
        operationId: 'register',
        requestBody: body('User'),
        responses: { 201: answer(object(['email'], { email: { type: 'string' } })), ...errorResponses(422) },
      },
    },
    '/stock': {
      get: {
        operationId: 'streamStock',
        security: [{ staff: [], key: [] }],
        parameters: [{ name: 'X-Region', in: 'header', required: true, schema: { enum: ['eu', 'us'] } }],
        responses: {
          200: {
            description: 'OK',
            content: { 'application/jsonl': { itemSchema: object(['count'], { count: integer(0, 9) }) } },
          },
          ...errorResponses(400, 401),
        },
      },
    },
  },
  components: {
    securitySchemes: {
      staff: { type: 'http', scheme: 'bearer' },
      key: { type: 'apiKey', in: 'query', name: 'key' },
    },
    schemas: {
      Book: {
        ...object(['id', 'title', 'price'], {
          id: { type: 'integer', readOnly: true },
          added: { type: 'string', format: 'date-time', readOnly: true },
          title: { type: 'string', minLength: 1, maxLength: 30 },
          price: integer(0, 1000),
          genre: { type: 'string', enum: ['poetry', 'prose'] },
          code: { type: 'string', pattern: '^[A-Z]{3}$' },
          blurb: { type: 'string' },
          cost: { ...integer(0, 9), writeOnly: true },
          authors: { type: 'array', maxItems: 3, items: object(['age'], { age: integer(0, 120) }) },
        }),
        additionalProperties: false,
      },
      Note: object(['id', 'stars'], { id: { type: 'integer', readOnly: true }, stars: integer(1, 5) }),
      User: object(['email', 'name', 'password'], {
        email: { type: 'string', format: 'email' },
        name: { type: 'string', minLength: 1 },
        password: { type: 'string', minLength: 8, writeOnly: true },
      }),
      Error: object(['message'], { message: { type: 'string' } }),
    },
  },
};
