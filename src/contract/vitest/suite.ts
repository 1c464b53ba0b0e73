import { afterAll, describe, test } from 'vitest';
import type { Api } from '../../runtime/index.js';
import { printable } from '../../spec/index.js';
import {
  entriesOf,
  formatChanges,
  formatCoverage,
  formatFinding,
  formatLeftovers,
  formatWarnings,
  titleOf,
} from '../tester/format-report.js';
import type { ContractOptions } from '../tester/options.js';
import type { OperationResult } from '../tester/result.js';
import { Tester } from '../tester/tester.js';
import { inProcess } from '../tester/transport.js';

/**
 * Makes one test for each operation, which calls the API in process. A stub is a todo, and an operation
 * that no valid request got through to is skipped with the reason.
 * @example
 * contractSuite(api, { credentials: { bearerAuth: () => signIn() } });
 */
export function contractSuite(api: Api, options: ContractOptions = {}): void {
  if (typeof api?.routes !== 'function') throw new TypeError('contractSuite needs the result of createApi.');
  const tester = new Tester(api.spec, inProcess(api), options);
  const { chosen, seed } = tester.testRun.plan;
  const stubs = new Set(api.routes().flatMap((route) => (route.implemented ? [] : [route.id])));
  const results: OperationResult[] = [];

  describe('contract', { concurrent: false }, () => {
    if (chosen.length === 0) test.todo('there is no operation to test');
    for (const operation of chosen) {
      const title = printable(titleOf(operation));
      if (stubs.has(operation.id)) {
        test.todo(title);
        continue;
      }
      // Each request has a time-out of its own, so the test needs none.
      test(title, { timeout: 0 }, async ({ skip }) => {
        const result = await tester.test(operation);
        results.push(result);
        if (result.outcome === 'passed' && result.mock) skip('only the mock answered');
        if (result.outcome === 'passed') return;
        if (result.outcome === 'unverified' && options.strict)
          throw new Error(printable(`${title} is unverified: ${result.reason}`));
        if (result.outcome !== 'failed') skip(printable(result.reason ?? ''));
        const findings = entriesOf(result.failures).map((finding) => formatFinding(finding, seed));
        const error = new Error(`${title} breaks the contract\n\n${findings.join('\n\n')}\n`);
        // The stack would only lead into this function.
        error.stack = `Error: ${error.message}`;
        throw error;
      });
    }
    afterAll(() => {
      const parts = [
        formatWarnings(results),
        formatCoverage(results),
        formatLeftovers(tester.leftovers()),
        formatChanges(tester.changes()),
      ].filter(Boolean);
      if (results.length > 0) process.stdout.write(`\n${parts.join('\n\n')}\n\n`);
      // A filter may have chosen one test, which says nothing of the suite.
      const isWhole = results.length === chosen.filter(({ id }) => !stubs.has(id)).length;
      const failure = isWhole && !options.strict && tester.failureOf(results);
      if (failure)
        throw new Error(`The contract suite proves nothing: ${failure}. The table above says why.`);
    });
  });
}
