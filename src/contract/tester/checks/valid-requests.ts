import { essenceOf, isPlainObject } from '../../../spec/index.js';
import { succeeded, type Call } from '../call.js';
import { DUPLICATE } from '../fresh.js';
import { isSafe } from '../options.js';
import type { Fault } from '../result.js';
import type { TestCase, ValidCall } from '../test-case.js';
import { explainRejections } from './rejections.js';
import { echoedSecrets } from './write-only.js';

const MOST_SHRINKS = 60;
const MOST_STREAMS = 3;

/** Sends examples, boundaries and random values, and holds each answer against the document. Throws `NoSample`. */
export async function checkValidRequests(testCase: TestCase): Promise<void> {
  const { testRun, operation } = testCase;
  const { runs } = testRun.plan;
  const tried = new Set<string>();
  let [random, others, streams] = [0, 0, 0];
  for (const { values, kind } of testRun.samples.requests(operation)) {
    if (kind === 'random' ? ++random > runs : ++others > runs * 10) break;
    const key = printed(values);
    if (tried.has(key)) continue;
    tried.add(key);
    const call = await testCase.sendValid(values);
    if (call) await judge(testCase, call);
    // The ids that the sample made up show how the server says that it has no such resource.
    if (call && isSafe(operation.method) && printed(values.path) !== printed(call.values.path))
      await checkAnswer(testCase, await testCase.send({ ...call.values, path: values.path }));
    if (testCase.stopped || (call?.reply.dropped && ++streams >= MOST_STREAMS) || isHopeless(testCase)) break;
  }
  await explainRejections(testCase);
  await askForEachMediaType(testCase);
  await addUndeclaredProperty(testCase);
}

async function judge(testCase: TestCase, call: ValidCall): Promise<void> {
  testCase.valid.push(call);
  for (const fault of await faultsOf(testCase, call)) {
    if (!testCase.isNew(fault)) continue;
    const [smallest, shown] = fault.warning ? [call, fault] : await shrunk(testCase, call, fault);
    testCase.report(smallest, shown);
  }
}

async function checkAnswer(testCase: TestCase, call: Call | undefined): Promise<void> {
  if (call) testCase.report(call, ...(await faultsOf(testCase, call)));
}

async function faultsOf(testCase: TestCase, call: Call): Promise<Fault[]> {
  const { status } = call;
  const listed = testCase.responses.some((response) => response.status === String(status));
  // A documented 400 or 422 may be a business rule: `explainRejections` looks closer.
  const malformed = [400, 422].includes(status)
    ? !testCase.documents(status)
    : [405, 415].includes(status) && !listed;
  if (!malformed) return [...(await testCase.faultsOf(call)), ...echoedSecrets(testCase, call)];
  const expected = 'a valid request not to be refused as malformed';
  return [
    {
      check: 'valid-request',
      expected,
      got: String(status),
      cause: `refused ${status} ${testCase.operation.id}`,
      // The run may have sent the same value before.
      warning: DUPLICATE.test(testCase.excerptOf(call)),
    },
  ];
}

/** The simplest request that still shows a fault. */
async function shrunk(testCase: TestCase, first: ValidCall, fault: Fault): Promise<[Call, Fault]> {
  let best: [ValidCall, Fault] = [first, fault];
  let budget = first.reply.dropped ? 0 : MOST_SHRINKS;
  for (let improved = true; improved && budget > 0;) {
    improved = false;
    for (const sample of testCase.testRun.samples.simpler(testCase.operation, best[0].sample)) {
      if (budget-- <= 0 || testCase.stopped) break;
      const call = await testCase.sendValid(sample);
      const again = call && (await faultsOf(testCase, call)).find(({ cause }) => cause === fault.cause);
      if (!again) continue;
      [best, improved] = [[call, again], true];
      break;
    }
  }
  return best;
}

async function askForEachMediaType(testCase: TestCase): Promise<void> {
  const accepted = testCase.valid.find(succeeded);
  const content = testCase.responses.find(({ status }) => status === String(accepted?.status))?.content ?? [];
  if (!accepted || content.length < 2) return;
  for (const accept of new Set(content.map(({ mediaType }) => essenceOf(mediaType)))) {
    const call = await testCase.sendValid(accepted.sample, { accept });
    if (call?.status !== 406) await checkAnswer(testCase, call);
    else {
      const expected = `an answer as ${accept}`;
      testCase.report(call, { check: 'media-type', expected, got: '406', cause: expected, warning: true });
    }
  }
}

/** An open schema allows a property that it does not declare. Many servers refuse one on purpose, so that is a warning. */
async function addUndeclaredProperty(testCase: TestCase): Promise<void> {
  const { sample } = testCase.valid.find(succeeded) ?? {};
  if (!isPlainObject(sample?.body)) return;
  const larger = { ...sample, body: { ...sample.body, notInTheDocument: 'maple' } };
  const call = testCase.testRun.samples.accepts(testCase.operation, larger)
    ? await testCase.sendValid(larger)
    : undefined;
  if (!call || ![400, 422].includes(call.status)) return checkAnswer(testCase, call);
  if (!succeeded(await testCase.sendValid(sample))) return;
  const expected = 'an undeclared property to be accepted, since the schema is open';
  testCase.report(call, {
    check: 'valid-request',
    expected,
    got: String(call.status),
    cause: 'undeclared',
    warning: true,
  });
}

/** Whether more requests would only get the same error response, and perhaps lock an account. */
function isHopeless({ valid }: TestCase): boolean {
  return valid.length >= 3 && valid.every(({ status }) => [401, 429, 501].includes(status));
}

function printed(value: unknown): string {
  return JSON.stringify(value ?? {}, (_, one: unknown) =>
    one instanceof Blob ? one.size : typeof one === 'bigint' ? `${one}` : one,
  );
}
