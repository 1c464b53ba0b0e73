import type { Presented } from '../credentials.js';
import type { TestCase } from '../test-case.js';
import { succeeded } from '../call.js';

/** Leaves out and spoils each credential in turn, and expects a 401 or 403. */
export async function checkSecurity(testCase: TestCase): Promise<void> {
  const { testRun, operation } = testCase;
  const { credentials } = testRun;
  const ways = operation.security.map((way) => Object.keys(way).filter((name) => !credentials.isTls(name)));
  const base = testCase.valid.find(succeeded) ?? testCase.valid[0];
  if (!base || !testCase.wants('credentials') || ways.length === 0 || ways.some((way) => way.length === 0))
    return;

  const usual = credentials.usual(operation);
  const probes: [what: string, presented: Presented][] = [['no credentials', new Map()]];
  for (const name of new Set(ways.flat())) {
    const way = usual.has(name) ? [...usual.keys()] : (ways.find((one) => one.includes(name)) ?? []);
    const others = new Map(
      way.filter((one) => one !== name).map((one) => [one, usual.get(one) ?? 'made-up']),
    );
    if (ways.some((one) => one.every((scheme) => others.get(scheme) === 'given'))) continue;
    if (others.size > 0 && !base.mock) probes.push([`no credential for ${name}`, others]);
    // A mock takes any credential that is well formed.
    if (!base.mock) probes.push([`a wrong credential for ${name}`, new Map([...others, [name, 'made-up']])]);
  }
  for (const [what, presented] of probes) {
    // Where nothing new can be set up, what the first request named is still the run's own.
    const call =
      (await testCase.sendValid(base.sample, { presented })) ??
      (await testCase.send(base.values, { presented }));
    if (!call) {
      const [expected, cause] = [`a request with ${what} to be tried`, `untried ${operation.id}`];
      if (succeeded(base) && !testCase.stopped && !testRun.interrupted)
        testCase.report(base, {
          check: 'credentials',
          expected,
          got: 'none could be sent',
          cause,
          warning: true,
        });
      continue;
    }
    const { status } = call;
    if (status >= 200 && status < 300) {
      const [expected, cause] = [`401 or 403 with ${what}`, `admitted ${operation.id}`];
      testCase.report(call, { check: 'credentials', expected, got: String(status), cause });
      return;
    }
    if (status !== 401 && status !== 403) testCase.inconclusive++;
    testCase.report(call, ...(await testCase.faultsOf(call, true)));
  }
}
