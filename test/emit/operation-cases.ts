import { ref, type Claims } from './compile.js';

const string = { type: 'string' };
const integer = { type: 'integer' };
const binary = { type: 'string', format: 'binary' };
const json = (schema: object) => ({ content: { 'application/json': { schema } } });
const schemas = {
  Pet: {
    type: 'object',
    properties: { id: { ...integer, readOnly: true }, name: string },
    required: ['id', 'name'],
  },
  Upload: {
    type: 'object',
    properties: { file: binary, more: { type: 'array', items: binary }, note: string },
    required: ['file'],
  },
};
const run = (operation: object, method = 'post') => ({
  paths: { '/run/{id}': { [method]: { operationId: 'run', ...operation } } },
  components: { schemas },
});
const takes = (content: object, required = true) => run({ requestBody: { required, content } });
const gives = (content: object) => run({ responses: { 200: { content } } });
const FILE = "new File([], 'a')";

/** Documents, and the values that the types of their operations must take and refuse. */
export const OPERATION_CASES: Record<string, Claims & { fields: object }> = {
  'parameters by group, with defaults not optional': {
    fields: run({
      parameters: [
        { name: 'id', in: 'path', schema: integer },
        { name: 'limit', in: 'query', schema: { allOf: [{ ...integer, default: 10 }] } },
        { name: 'filter', in: 'query', ...json(ref('Pet')) },
        { name: 'X-Trace', in: 'header', required: true, schema: string },
        { name: 'session', in: 'cookie', schema: string },
      ],
    }),
    fits: {
      "RunRequest['path']": ['{ id: 1 }'],
      "RunRequest['query']": ["{ limit: 1, filter: { name: 'a' } }"],
      "RunRequest['headers']": ["{ 'x-trace': 'a' }"],
      "RunRequest['cookies']": ['{}'],
    },
    misfits: {
      "RunRequest['path']": ['{}'],
      "RunRequest['query']": ['{}'],
      "RunRequest['headers']": ["{ 'X-Trace': 'a' }"],
    },
  },
  'an optional body': {
    fields: takes({ 'Application/JSON; charset=utf-8': { schema: ref('Pet') } }, false),
    fits: {
      "RunRequest['body']": ['undefined', "{ name: 'a' }"],
      "RunRequest['contentType']": ['undefined', "'application/json'"],
    },
    misfits: { "RunRequest['body']": ['{}'], "RunRequest['contentType']": ["'text/plain'"] },
  },
  'files in a multipart body': {
    fields: takes({ 'multipart/form-data': { schema: { allOf: [ref('Upload'), { required: ['more'] }] } } }),
    fits: {
      "RunRequest['body']": [`{ file: ${FILE}, more: [${FILE}], note: 'a' }`],
      Upload: ["{ file: 'a' }"],
    },
    misfits: {
      "RunRequest['body']": [
        "{ file: 'a', more: [] }",
        `{ file: ${FILE} }`,
        `{ file: ${FILE}, more: ['a'] }`,
      ],
    },
  },
  'files deeper in a multipart body': {
    fields: takes({
      'multipart/form-data': {
        schema: { properties: { one: ref('Upload'), many: { type: 'array', items: ref('Upload') } } },
      },
    }),
    fits: { "RunRequest['body']": [`{ one: { file: ${FILE} }, many: [{ file: ${FILE} }, { file: 'a' }] }`] },
    misfits: { "RunRequest['body']": ['{ one: { file: 1 } }', '{ many: [{}] }'] },
  },
  'a range that covers statuses with no body': {
    fields: run({ responses: { '2XX': json(integer) } }),
    fits: { RunResponse: ['{ status: 201, body: 1 }', '{ status: 204 }'] },
    misfits: { RunResponse: ['{ status: 201 }', '{ status: 204, body: 1 }'] },
  },
  'a range of binary bodies': {
    fields: takes({ 'image/*': {} }),
    fits: {
      "RunRequest['body']": ['new ReadableStream<Uint8Array>()'],
      "RunRequest['contentType']": ["'image/png'"],
    },
    misfits: { "RunRequest['body']": ["'a'"], "RunRequest['contentType']": ["'text/plain'"] },
  },
  'lines coming in': {
    fields: takes({ 'application/jsonl': { itemSchema: integer } }),
    fits: { "RunRequest['body']": ['(async function* () { yield 1; })()'] },
    misfits: { "RunRequest['body']": ['[1]', "(async function* () { yield 'a'; })()"] },
  },
  'exact statuses, then ranges, then the default': {
    fields: run({
      responses: { 204: {}, 404: json(string), '4XX': json(integer), default: json({ type: 'boolean' }) },
    }),
    fits: {
      RunResponse: [
        '{ status: 204 }',
        "{ status: 404, body: 'a' }",
        '{ status: 409, body: 1 }',
        '{ status: 500, body: true }',
      ],
    },
    misfits: {
      RunResponse: [
        '{ status: 204, body: true }',
        '{ status: 404, body: 1 }',
        '{ status: 409, body: true }',
        '{ status: 600, body: true }',
      ],
    },
  },
  'the preferred media type and the others': {
    fields: gives({
      'text/csv': { schema: ref('Pet') },
      'application/json': { schema: ref('Pet') },
      'image/*': {},
    }),
    fits: {
      RunResponse: [
        "{ status: 200, body: { id: 1, name: 'a' } }",
        "{ status: 200, body: 'a', contentType: 'text/csv' }",
        "{ status: 200, body: new Uint8Array(), contentType: 'image/png' }",
        '{ status: 200, body: new Uint8Array() }',
      ],
    },
    misfits: {
      RunResponse: [
        "{ status: 200, body: 'a' }",
        "{ status: 200, body: new Uint8Array(), contentType: 'video/mp4' }",
        "{ status: 200, body: { name: 'a' } }",
      ],
    },
  },
  'any media type with a JSON schema': {
    fields: gives({ '*/*': { schema: { type: 'array', items: integer } } }),
    fits: { RunResponse: ['{ status: 200, body: [1] }'] },
    misfits: { RunResponse: ["{ status: 200, body: 'a' }"] },
  },
  'response headers and cookies': {
    fields: run({
      responses: {
        201: { headers: { 'X-Left': { required: true, schema: integer } } },
        302: { headers: { 'Set-Cookie': { required: true, schema: string } } },
      },
    }),
    fits: {
      RunResponse: [
        "{ status: 201, headers: { 'x-left': 1, etag: 'a' } }",
        "{ status: 302, cookies: { a: 'b' } }",
      ],
    },
    misfits: { RunResponse: ['{ status: 201 }', "{ status: 201, headers: { 'x-left': 'a' } }"] },
  },
  'an answer to HEAD': {
    fields: run({ responses: { 200: json(integer) } }, 'head'),
    fits: { RunResponse: ['{ status: 200 }', '{ status: 200, body: 1 }'] },
    misfits: { RunResponse: ["{ status: 200, body: 'a' }"] },
  },
  'no documented response, on a method with no decorator of its own': {
    fields: run({}, 'query'),
    fits: { RunResponse: ['{ status: 418, body: 1 }'] },
    misfits: { RunResponse: ['{}'] },
  },
  'events whose data is described': {
    fields: gives({ 'text/event-stream': { schema: ref('Pet') } }),
    fits: { RunResponse: ["{ status: 200, body: [{ event: 'a', data: { id: 1, name: 'a' } }] }"] },
    misfits: { RunResponse: ["{ status: 200, body: [{ id: 1, name: 'a' }] }"] },
  },
  'events that are described whole': {
    fields: gives({
      'text/event-stream': {
        itemSchema: {
          type: 'object',
          properties: { data: string, event: string },
          oneOf: [
            {
              properties: {
                event: { const: 'count' },
                data: { contentMediaType: 'application/json', contentSchema: integer },
              },
            },
            { properties: { event: { const: 'pet' }, data: { ...string, contentSchema: ref('Pet') } } },
          ],
        },
      },
    }),
    fits: {
      RunResponse: [
        "{ status: 200, body: [{ event: 'count', data: 1 }, { event: 'count', data: '1' }, { event: 'pet', data: { id: 1, name: 'a' } }] }",
      ],
    },
    misfits: {
      RunResponse: [
        "{ status: 200, body: [{ event: 'pet', data: 1 }] }",
        "{ status: 200, body: [{ event: 'other' }] }",
      ],
    },
  },
  'webhooks and callbacks, which the API sends': {
    fields: {
      ...run({
        callbacks: {
          done: { '{$request.body#/url}': { post: { requestBody: { required: true, ...json(integer) } } } },
        },
      }),
      webhooks: {
        newPet: { post: { requestBody: { required: true, ...json(ref('Pet')) }, responses: { 204: {} } } },
      },
    },
    fits: {
      "NewPetWebhookRequest['body']": ["{ id: 1, name: 'a' }"],
      NewPetWebhookResponse: ['{ status: 204 }'],
      RunDoneCallbackRequest: ["{ body: 1, contentType: 'application/json' }"],
    },
    misfits: {
      "NewPetWebhookRequest['body']": ["{ name: 'a' }"],
      NewPetWebhookResponse: ['{ status: 200 }'],
    },
  },
};
