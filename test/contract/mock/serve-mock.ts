import { createMockApi } from '../../../src/contract/mock/mock-api.js';
import { loadSpec } from '../../../src/entries/parse.js';
import { toNodeListener } from '../../../src/hosts/node.js';
import { listen } from '../../serve.js';

export const response = (more = {}) => ({ description: '', ...more });

/** A document with these paths. */
export function documentOf(paths, more = {}) {
  return { openapi: '3.1.0', info: { title: 'Test', version: '1' }, paths, ...more };
}

/** Serves an API until the test ends, and gives a function that takes a route such as `GET /pets`. */
export async function callerOf(api) {
  const { send } = await listen(toNodeListener(api));
  return (route, options = {}) => send(route.split(' ')[1], { method: route.split(' ')[0], ...options });
}

/** Serves the mock of a document. */
export async function serveMock(document, { load, ...options }: any = {}) {
  return callerOf(createMockApi(await loadSpec(document, load), options));
}
