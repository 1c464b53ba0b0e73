import { PARAMETER_GROUPS, pointerKeys } from '../../../spec/index.js';
import type { RequestValues } from '../../../wire/index.js';
import { isSafe } from '../options.js';
import type { TestCase } from '../test-case.js';
import { succeeded } from '../call.js';

/** Answers that may come before a server looks at the values. */
const PROVE_NOTHING = [401, 403, 404, 409, 410, 429, 501];

/** Breaks one constraint at a time in a request that succeeded, and expects a 4xx. */
export async function checkInvalidRequests(testCase: TestCase): Promise<void> {
  const { testRun, operation } = testCase;
  const { credentials, samples, plan } = testRun;
  const base = testCase.valid.find(succeeded);
  if (!base || !testCase.wants('invalid-request')) return;
  const { values } = await testCase.pool.complete(operation, await unspent(testCase, base.sample));
  let left = plan.runs * 10;
  for (const invalid of samples.invalidRequests(operation, values)) {
    if (left-- <= 0 || testCase.stopped) break;
    const [name = ''] = pointerKeys(invalid.pointer);
    const key = invalid.in === 'header' ? name.toLowerCase() : name;
    // The request would go out with the user's value, or the transport's, in place of the broken one.
    if (credentials.carries(invalid.in, key) || credentials.overrides(invalid.in, key)) continue;
    if (invalid.in === 'header' && ['content-length', 'host'].includes(key)) continue;
    const call = await testCase.send(invalid.values, {
      broken: [
        invalid.in === 'body' ? 'body' : PARAMETER_GROUPS[invalid.in],
        ...pointerKeys(invalid.pointer).map((one, at) => (at === 0 ? key : one)),
      ],
    });
    if (!call) continue;
    const { status } = call;
    const location = invalid.in + invalid.pointer;
    if (status >= 200 && status < 300) {
      testCase.report(call, {
        check: 'invalid-request',
        expected: `a 4xx, since ${location} is ${invalid.broken}`,
        got: String(status),
        cause: `accepted ${operation.id} ${location.replace(/\/\d+/g, '/*')}`,
      });
      continue;
    }
    if (PROVE_NOTHING.includes(status) || succeeded(call)) testCase.inconclusive++;
    testCase.report(call, ...(await testCase.faultsOf(call, true)));
  }
}

/** A server that refuses duplicates would refuse each variant of a request that it has had, whatever is broken. */
async function unspent(testCase: TestCase, sample: RequestValues): Promise<RequestValues> {
  const { testRun, operation } = testCase;
  if (
    isSafe(operation.method) ||
    testCase.valid.every(succeeded) ||
    succeeded(await testCase.sendValid(sample))
  )
    return sample;
  let [random, others] = [0, 0];
  for (const { values, kind } of testRun.samples.requests(operation)) {
    if (kind === 'random' && ++random > testRun.plan.runs) return values;
    if (kind !== 'random' && ++others > testRun.plan.runs * 20) break;
  }
  return sample;
}
