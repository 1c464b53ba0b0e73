import { afterAll, beforeAll, expect } from 'vitest';
import type { Api, Router } from '../../runtime/index.js';
import {
  basePathOf,
  operationsOf,
  ownBasePath,
  printable,
  type Operation,
  type Spec,
} from '../../spec/index.js';
import { Samples } from '../samples/samples.js';
import { Conformance } from '../tester/conformance.js';
import { titleOf } from '../tester/format-report.js';
import { operationNamed, type ContractOptions } from '../tester/options.js';
import { fetchedWith, observe, type Observed } from './observed.js';

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- declarations merge only with the same parameters
  interface Matchers<T> {
    /** Checks a response's status, headers and body against the document. Needs `useContract`, and `await`. */
    toSatisfyContract(operation?: string): Promise<void>;
  }
}

/**
 * Adds `toSatisfyContract` to `expect`, for the tests of this file.
 * @example
 * useContract(api);
 * test('lists pets', async () => await expect(await fetch(`${url}/pets`)).toSatisfyContract());
 */
export function useContract(
  source: Api | Spec,
  options: Pick<ContractOptions, 'formats' | 'keywords'> = {},
): void {
  const spec = 'spec' in source ? source.spec : source;
  const basePath = 'basePath' in source ? source.basePath : basePathOf(spec.document);
  const operations = operationsOf(spec.document);
  const bases = [basePath, ...operations.flatMap((one) => ownBasePath(spec.document, one, basePath) ?? [])];
  const samples = new Samples(spec, { ...options, seed: 0 });
  const router = samples.routerOf(operations);
  const conformance = new Conformance(spec.document, samples.validators.response);

  // A Response has a URL but no method, so the method is noted as the request goes out.
  let original: typeof fetch;
  beforeAll(() => {
    original = globalThis.fetch;
    globalThis.fetch = async (input, init) => {
      const response = await original(input, init);
      const method = init?.method ?? (input instanceof Request ? input.method : 'GET');
      if (!response.redirected) fetchedWith.set(response, method.toUpperCase());
      return response;
    };
  });
  afterAll(() => void (globalThis.fetch = original));

  expect.extend({
    async toSatisfyContract(received: unknown, name?: string) {
      const observed = await observe(received);
      const operation =
        name === undefined ? operationOf(router, bases, observed) : operationNamed(operations, name);
      const asked = observed.method === 'HEAD' ? { ...operation, method: 'HEAD' } : operation;
      const faults = (await conformance.faultsOf(asked, observed.reply)).filter(({ warning }) => !warning);
      const lines = faults.map(
        ({ expected, got }) => `\n  expected ${printable(expected)}\n  got      ${printable(got)}`,
      );
      const verdict = faults.length > 0 ? 'breaks' : 'keeps';
      const message = `The ${observed.reply.status} of ${printable(titleOf(operation))} ${verdict} the contract${lines.join('')}`;
      return { pass: faults.length === 0, message: () => message };
    },
  });
}

function operationOf(
  router: Router<Operation>,
  bases: readonly string[],
  { url, method }: Observed,
): Operation {
  const advice = "Name the operation: toSatisfyContract('getPet').";
  if (!url) throw new Error(`This response does not say which request it answers. ${advice}`);
  const { pathname } = new URL(url, 'http://localhost');
  const paths = bases
    .filter((base) => pathname.startsWith(`${base}/`))
    .map((base) => pathname.slice(base.length));
  const path = paths.find((one) => router.find(method ?? '', one)) ?? paths[0] ?? pathname;
  const match = router.find(method ?? '', path);
  if (match?.route) return match.route;
  const [only, ...others] = method || !match ? [] : match.allow.filter((one) => one !== 'HEAD');
  if (only && others.length === 0) return router.find(only, path)?.route as Operation;
  if (only) throw new Error(`Several operations have the path ${printable(pathname)}. ${advice}`);
  throw new Error(
    `The document has no operation for ${printable(`${method ?? 'the path'} ${pathname}`)}. ${advice}`,
  );
}
