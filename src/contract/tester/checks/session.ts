import { succeeded, type Call } from '../call.js';
import { endsSession } from '../actions.js';
import { isSafe } from '../options.js';
import type { TestCase } from '../test-case.js';

/** Sees when a credential that worked has stopped working, after which the rest of a run would test nothing. */
export class Session {
  /** By the schemes that it presented: a request that was let in, a safe one if there was any. */
  readonly #admitted = new Map<string, Call>();

  /** Looks at the valid requests of a test. */
  async check(testCase: TestCase): Promise<void> {
    const { testRun, operation, valid } = testCase;
    const schemes = [...testRun.credentials.usual(operation)]
      .filter(([, how]) => how === 'given')
      .map(([name]) => name)
      .join(' and ');
    const last = valid.at(-1);
    if (schemes === '' || endsSession(operation) || !last) return;
    const [earlier, success] = [this.#admitted.get(schemes), valid.find(succeeded)];
    const isLasting =
      success?.mentions.length === 0 &&
      isSafe(operation.method) &&
      operation.security.every((way) => Object.keys(way).length > 0);
    if (success && (!earlier || isLasting)) this.#admitted.set(schemes, success);
    const known = earlier ?? success;
    if (last.status !== 401 || !known) return;
    // A 401 may also be about a password in the body. One for a request that was let in before is not.
    const again = isSafe(known.operation.method)
      ? await testRun.send(known.operation, known.values)
      : last.values.body === undefined
        ? last
        : undefined;
    if (again?.status !== 401) return;
    const expected = `the credential for ${schemes} to work, as it did for ${known.operation.id}`;
    testCase.report(again, {
      check: 'credentials',
      expected,
      got: '401: it has expired, or a request has ended it',
      cause: `expired ${schemes}`,
    });
  }
}
