import type { Operation } from '../../../spec/index.js';
import { succeeded, type ResourceInstance, type Call } from '../call.js';
import { isSafe } from '../options.js';
import type { TestCase } from '../test-case.js';

const GONE = [404, 410];

/** What was created can be read, changed and deleted, and what was deleted is gone. */
export async function checkSequences(testCase: TestCase): Promise<void> {
  if (!testCase.wants('sequence')) return;
  const { operation } = testCase;
  const about = testCase.valid.filter(({ instance }) => instance && isItemOf(instance, operation));
  const [first] = about;
  if (!first?.instance) return;
  // One success shows that the resource is there: the other requests may have been about a version or a part of it.
  if (about.every(({ status }) => GONE.includes(status))) {
    testCase.report(first, {
      check: 'sequence',
      expected: `to find what ${first.instance.resource.create.id} has just created`,
      got: String(first.status),
      cause: `lost ${first.instance.resource.create.id}`,
      // A change may be about other resources too, a mock cannot keep everything,
      // and another caller may have to read it.
      warning: first.mock || !['GET', 'DELETE'].includes(operation.method),
    });
  }
  const deleted = about.find(succeeded);
  if (deleted && operation.method === 'DELETE') await checkGone(testCase, deleted.sample);
}

/** Once the run's resources are deleted, a change to one shows how the server says that it has no such resource. */
export async function checkChangeOfDeleted(testCase: TestCase): Promise<void> {
  const { testRun, operation } = testCase;
  const base = testCase.valid.find(succeeded);
  const remove = base?.instance?.resource.remove;
  if (!base || !remove || isSafe(operation.method) || operation.method === 'DELETE') return;
  if (!testCase.wants('sequence') || testRun.objectionTo(remove)) return;
  const call = await testCase.send(base.values);
  if (!call) return;
  const faults = await testCase.faultsOf(call, call.status >= 400);
  // A resource that survived may show what an invalid request put there, and valid requests have checked its body.
  testCase.report(call, ...faults.filter(({ check }) => check !== 'body' || !succeeded(call)));
  // A PUT may have made it anew.
  if (succeeded(call) && base.instance) await testCase.pool.clear(base.instance);
}

function isItemOf({ resource }: ResourceInstance, operation: Operation): boolean {
  return [resource.read, resource.remove, ...resource.update].includes(operation);
}

async function checkGone(testCase: TestCase, sample: Call['values']): Promise<void> {
  const { instance } = await testCase.pool.complete(testCase.operation, sample);
  if (!instance) return;
  const before = await read(testCase, instance);
  const deletion = await testCase.sendValid(sample);
  if (!deletion || deletion.instance !== instance || !succeeded(deletion) || deletion.status === 202) return;
  const after = succeeded(before) ? await read(testCase, instance) : undefined;
  if (before && after && after.status >= 200 && after.status < 300) {
    const unchanged = Buffer.from(before.reply.bytes).equals(after.reply.bytes);
    // A resource that is only marked as deleted reads differently afterwards.
    if (unchanged || !instance.resource.lingers) {
      testCase.report(after, {
        check: 'sequence',
        expected: `404 or 410 for what ${testCase.operation.id} has just deleted`,
        got: String(after.status),
        cause: `kept ${testCase.operation.id}`,
        warning: after.mock || !unchanged,
      });
    }
  }
  const again = await testCase.send(deletion.values);
  if (again) testCase.report(again, ...(await testCase.faultsOf(again)));
}

async function read(
  { testRun }: TestCase,
  { resource, creation, ids }: ResourceInstance,
): Promise<Call | undefined> {
  if (!resource.read) return undefined;
  return testRun.read(resource.read, resource.pathFor(resource.read, creation.values.path, ids.at(-1)));
}
