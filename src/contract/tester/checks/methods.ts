import { withoutLabel } from '../../../spec/index.js';
import { succeeded, type Call } from '../call.js';
import { HARMLESS_METHOD } from '../gate.js';
import type { Fault } from '../result.js';
import type { TestCase } from '../test-case.js';

const IMPLICIT = ['HEAD', 'OPTIONS'];

/** Sends the methods that a path does not have, and expects 405 with a true `Allow`. */
export async function checkMethods(testCase: TestCase): Promise<void> {
  const { operation } = testCase;
  const base = testCase.valid.find(succeeded);
  if (!base || !testCase.wants('method') || withoutLabel(operation.path) !== operation.path) return;
  const { values, instance } = await testCase.pool.complete(operation, base.sample);
  // If the server does have the DELETE, all that it can take is the run's own.
  let asked = false;
  for (const method of ['GET', 'POST', 'PUT', 'PATCH', ...(instance ? ['DELETE'] : []), HARMLESS_METHOD]) {
    if (method === HARMLESS_METHOD && asked) break;
    const call = await testCase.send({ ...values, body: undefined }, { method });
    if (!call) continue;
    asked = true;
    if ([401, 403, 429].includes(call.status)) testCase.inconclusive++;
    else if (call.lost) testCase.report(call, ...(await testCase.faultsOf(call)));
    else testCase.report(call, ...faultsOf(testCase, call));
  }
}

function faultsOf({ testRun, operation }: TestCase, { request, reply, status }: Call): Fault[] {
  if (status === 501) return [];
  if (status !== 405) {
    const expected = `405 for ${request.method}, which the document does not have on this path`;
    // A framework that knows no 405 gives 404 on every path.
    const cause = status === 404 ? 'method 404' : `method ${request.method} ${operation.path}`;
    return [
      {
        check: 'method',
        expected,
        got: String(status),
        cause,
        warning: status === 404 || request.method === HARMLESS_METHOD,
      },
    ];
  }
  const match = testRun.router.find(request.method, request.target.split('?')[0] as string);
  // Another template that matches the same URL may add its methods.
  const possible = [...(match && !match.route ? match.allow : []), ...IMPLICIT];
  const own = testRun.operations.filter(({ path }) => path === operation.path).map(({ method }) => method);
  const { allow } = reply.headers;
  const stated = allow?.toUpperCase().match(/[^\s,]+/g) ?? ([] as string[]);
  const complete = own.every((one) => stated.includes(one) || IMPLICIT.includes(one));
  if (allow !== undefined && complete && stated.every((one) => possible.includes(one))) return [];
  const [got, cause] =
    allow === undefined ? ['no Allow', 'no allow'] : [`Allow: ${allow}`, `allow ${operation.path}`];
  return [{ check: 'method', expected: `405 with Allow: ${own.join(', ')}`, got, cause }];
}
