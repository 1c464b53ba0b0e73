import { toFetch } from 'openapi-scaffold/fetch';
import { expect, test } from 'vitest';
import { api } from '../src/api.js';

// Calls the API in this process, with no port. Tests of your own can do the same.
const send = toFetch(api);
const isAnOperation = api.routes().some(({ fullPath, hidden }) => fullPath === '/openapi.json' && !hidden);

test.skipIf(isAnOperation)('the API starts, and serves its document', async () => {
  const response = await send(new Request('http://localhost/openapi.json'));
  expect(response.status).toBe(200);
  expect(await response.json()).toMatchObject({ info: api.spec.document.info });
});
