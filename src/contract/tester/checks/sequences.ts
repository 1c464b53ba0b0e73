import type { Operation } from '../../../spec/index.js';
import { NoSample } from '../../samples/no-sample.js';
import { isSafe } from '../options.js';
import { overlaid } from '../overlay.js';
import { succeeded, type Call } from '../subject.js';
import type { Thing } from '../supplies.js';
import type { Trial } from '../trial.js';

const GONE = [404, 410];

/** What was created can be read, changed and deleted, and what was deleted is gone. */
export async function checkSequences(trial: Trial): Promise<void> {
  if (!trial.wants('sequence')) return;
  const { operation } = trial;
  const about = trial.valid.filter(({ thing }) => thing && isItemOf(thing, operation));
  const [first] = about;
  if (!first?.thing) return;
  // One success shows that the thing is there: the other requests may have been about a version or a part of it.
  if (about.every(({ status }) => GONE.includes(status))) {
    trial.note(first, {
      check: 'sequence',
      expected: `to find what ${first.thing.resource.create.id} has just created`,
      got: String(first.status),
      cause: `lost ${first.thing.resource.create.id}`,
      // A change may be about other things too, a mock cannot keep everything, and another caller may have to read it.
      warning: first.mock || !['GET', 'DELETE'].includes(operation.method),
    });
  }
  const deleted = about.find(succeeded);
  if (deleted && operation.method === 'DELETE') await checkGone(trial, deleted.sample);
}

/** Once the run's things are deleted, a change to one shows how the server says that it has no such thing. */
export async function checkChangeOfDeleted(trial: Trial): Promise<void> {
  const { subject, operation } = trial;
  const base = trial.valid.find(succeeded);
  const remove = base?.thing?.resource.remove;
  if (!base || !remove || isSafe(operation.method) || operation.method === 'DELETE') return;
  if (!trial.wants('sequence') || subject.objectionTo(remove)) return;
  const call = await trial.send(base.values);
  if (!call) return;
  trial.note(call, ...(await trial.faultsOf(call, call.status >= 400)));
  // A PUT may have made it anew.
  if (succeeded(call) && base.thing) await trial.supplies.clear(base.thing);
}

function isItemOf({ resource }: Thing, operation: Operation): boolean {
  return [resource.read, resource.remove, ...resource.update].includes(operation);
}

async function checkGone(trial: Trial, sample: Call['values']): Promise<void> {
  const { thing } = await trial.supplies.complete(trial.operation, sample);
  if (!thing) return;
  const before = await read(trial, thing);
  const deletion = await trial.sendValid(sample);
  if (!deletion || deletion.thing !== thing || !succeeded(deletion) || deletion.status === 202) return;
  const after = succeeded(before) ? await read(trial, thing) : undefined;
  if (before && after && after.status >= 200 && after.status < 300) {
    const unchanged = Buffer.from(before.reply.bytes).equals(after.reply.bytes);
    // A thing that is only marked as deleted reads differently afterwards.
    if (unchanged || !thing.resource.lingers) {
      trial.note(after, {
        check: 'sequence',
        expected: `404 or 410 for what ${trial.operation.id} has just deleted`,
        got: String(after.status),
        cause: `kept ${trial.operation.id}`,
        warning: after.mock || !unchanged,
      });
    }
  }
  const again = await trial.send(deletion.values);
  if (again) trial.note(again, ...(await trial.faultsOf(again)));
}

async function read({ subject }: Trial, { resource, creation, id }: Thing): Promise<Call | undefined> {
  if (!resource.read) return undefined;
  const path = resource.pathFor(resource.read, creation.values.path, id);
  try {
    const [sample] = subject.samples.requests(resource.read);
    const fixture = subject.plan.fixtures.get(resource.read);
    return sample && (await subject.send(resource.read, overlaid(sample.values, fixture, { path })));
  } catch (error) {
    if (error instanceof NoSample) return undefined;
    throw error;
  }
}
