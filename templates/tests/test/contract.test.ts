import { contractSuite } from 'openapi-scaffold/vitest';
import { api } from '../src/api.js';

// One test for each operation, made from the document. A stub is a todo.
// The tests create, change and delete data, so keep them away from a database that matters.
contractSuite(api, {
  // By security scheme: a token, { username, password }, or a function that gives one.
  credentials: {},
  // By operation: values that cannot be made up, as in { getUser: { path: { name: 'ada' } } }.
  fixtures: {},
});
