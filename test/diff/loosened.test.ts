import { expect, it } from 'vitest';
import { loosenedChecks } from '../../src/diff/loosened.js';
import { operationsOf, routeOf } from '../../src/spec/index.js';
import { integer, json, object, string } from '../serve.js';

const securitySchemes = {
  key: { type: 'apiKey', in: 'header', name: 'k' },
  twin: { type: 'apiKey', in: 'header', name: 'K' },
  oauth: { type: 'oauth2' },
};
const documentOf = ({ path = '/a', ...post }: any): any => ({
  paths: { [path]: { post: { operationId: 'a', responses: {}, ...post } } },
  components: { securitySchemes },
});
const body = (properties, more = {}) => ({ requestBody: json(object(properties, more)) });
const query = (more) => ({ parameters: [{ name: 'n', in: 'query', schema: integer, ...more }] });
const answer = (properties) => ({ responses: { 200: json(object(properties)) } });
const admin = { security: [{ oauth: ['admin'] }] };

it.each<[object, object, ...string[]]>([
  [admin, {}, 'security now admits anyone, where it required oauth (admin)'],
  [admin, { path: '/b' }, 'security now admits anyone, where it required oauth (admin)'],
  [
    admin,
    { security: [{ oauth: ['admin'] }, {}] },
    'security now admits anyone, where it required oauth (admin)',
  ],
  [admin, { security: [{ oauth: [] }] }, 'security now admits oauth, where it required oauth (admin)'],
  [
    { security: [{ oauth: [], key: [] }] },
    { security: [{ oauth: [] }, { key: [] }] },
    'security now admits oauth or key, where it required oauth and key',
  ],
  [{}, admin],
  [
    answer({ pin: { ...string, writeOnly: true } }),
    answer({ pin: string }),
    'response 200 body pin is no longer writeOnly',
  ],
  [
    answer({ rows: { type: 'array', items: object({ a: string }) } }),
    answer({ rows: { type: 'array', items: object({ a: string }, { additionalProperties: {} }) } }),
    'response 200 body rows[] may now have any property',
  ],
  [
    answer({ user: object({ a: string }) }),
    answer({ user: {} }),
    'response 200 body user may now have any property',
  ],
  [answer({ user: object({ a: string }) }), answer({ user: string, more: {} })],
  [{ security: [{ key: [] }] }, { security: [{ twin: [] }] }],
  [
    body({ a: { ...string, maxLength: 8 } }),
    body({ a: string }),
    'request body a may now have more than 8 characters',
  ],
  [body({ a: string }), body({ a: { ...string, maxLength: 8 } })],
  [body({ a: string }, { required: ['a'] }), body({ a: string }), 'request body a is no longer required'],
  [body({ a: string }), body({ a: string, b: string })],
  [
    body({ a: string }),
    body({ a: string }, { additionalProperties: true }),
    'request body may now have any property',
  ],
  [
    body({ a: { ...string, writeOnly: true, minLength: 8 } }),
    body({ a: { ...string, writeOnly: true } }),
    'request body a may now have fewer than 8 characters',
  ],
  [
    body({ role: { ...string, readOnly: true } }),
    body({ role: string }),
    'request body role is no longer read-only',
  ],
  [query({ required: true }), query({}), 'query parameter n is no longer required'],
  [query({}), {}, 'query parameter n is gone'],
  [
    { requestBody: { ...json(string), required: true } },
    { requestBody: json(string) },
    'the request body is no longer required',
  ],
])('%j to %j', (old, now, ...messages) => {
  const after = documentOf(now);
  const found = loosenedChecks(documentOf(old), after, new Set(operationsOf(after).map(routeOf)));
  expect(found.map(({ message }) => message)).toEqual(messages);
});

it.each<[string, object[], ...string[]]>([
  ['/b', [], 'is new, and its security asks for no credential'],
  ['/b', [{ key: [] }, {}], 'is new, and its security asks for no credential'],
  ['/a/b', [{ oauth: [] }], 'is new, and admits oauth, though each operation beside it asks for more'],
  ['/a/b', [{ oauth: ['admin', 'more'] }]],
  ['/a/b', [{ oauth: ['write'] }]],
  ['/b', [{ oauth: [] }]],
])('a new operation at %s with %j', (path, security, ...messages) => {
  const messagesAfter = (old) => {
    const [before, after] = [documentOf(old), documentOf(old)];
    after.paths[path] = { get: { operationId: 'b', security, responses: {} } };
    return loosenedChecks(before, after, new Set(operationsOf(after).map(routeOf))).map(
      ({ message }) => message,
    );
  };
  expect(messagesAfter(admin)).toEqual(messages);
  expect(messagesAfter({})).toEqual([]);
});

it.each<[object, object, ...string[]]>([
  [{}, string, 'response 200 body code is new, and is sent with no credential'],
  [{}, { ...string, writeOnly: true }],
  [admin, string],
])('a response under %j gains the property %j', (guard, code, ...messages) => {
  const [before, after] = [{ id: string }, { id: string, code }].map((properties) => {
    const document = documentOf({ ...guard, ...answer(properties) });
    document.paths['/b'] = { get: { operationId: 'b', ...admin, responses: {} } };
    return document;
  });
  const found = loosenedChecks(before, after, new Set(operationsOf(after).map(routeOf)));
  expect(found.map(({ message }) => message)).toEqual(messages);
});
