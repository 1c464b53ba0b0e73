import { pointerKeys } from '../../../spec/index.js';
import type { RequestValues } from '../../../wire/index.js';
import { isSafe } from '../options.js';
import { succeeded } from '../subject.js';
import type { Trial } from '../trial.js';

/** Answers that may come before a server looks at the values. */
const PROVE_NOTHING = [401, 403, 404, 409, 410, 429, 501];

/** Breaks one constraint at a time in a request that succeeded, and expects a 4xx. */
export async function checkInvalidRequests(trial: Trial): Promise<void> {
  const { subject, operation } = trial;
  const { credentials, samples, plan } = subject;
  const base = trial.valid.find(succeeded);
  if (!base || !trial.wants('invalid-request')) return;
  const { values } = await trial.supplies.complete(operation, await unspent(trial, base.sample));
  let left = plan.runs * 10;
  for (const invalid of samples.invalidRequests(operation, values)) {
    if (left-- <= 0 || trial.stopped) break;
    const [name = ''] = pointerKeys(invalid.pointer);
    const key = invalid.in === 'header' ? name.toLowerCase() : name;
    // The request would go out with the user's value, or the transport's, in place of the broken one.
    if (credentials.carries(invalid.in, key) || credentials.overrides(invalid.in, key)) continue;
    if (invalid.in === 'header' && ['content-length', 'host'].includes(key)) continue;
    const call = await trial.send(invalid.values);
    if (!call) continue;
    const { status } = call;
    const place = invalid.in + invalid.pointer;
    if (status >= 200 && status < 300) {
      trial.note(call, {
        check: 'invalid-request',
        expected: `a 4xx, since ${place} is ${invalid.broken}`,
        got: String(status),
        cause: `accepted ${operation.id} ${place.replace(/\/\d+/g, '/*')}`,
      });
      continue;
    }
    if (PROVE_NOTHING.includes(status) || succeeded(call)) trial.inconclusive++;
    trial.note(call, ...(await trial.faultsOf(call, true)));
  }
}

/** A server that refuses duplicates would refuse each variant of a request that it has had, whatever is broken. */
async function unspent(trial: Trial, sample: RequestValues): Promise<RequestValues> {
  const { subject, operation } = trial;
  if (isSafe(operation.method) || trial.valid.every(succeeded) || succeeded(await trial.sendValid(sample)))
    return sample;
  let [random, others] = [0, 0];
  for (const { values, kind } of subject.samples.requests(operation)) {
    if (kind === 'random' && ++random > subject.plan.runs) return values;
    if (kind !== 'random' && ++others > subject.plan.runs * 20) break;
  }
  return sample;
}
