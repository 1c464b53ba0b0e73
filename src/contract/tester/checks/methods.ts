import { withoutLabel } from '../../../spec/index.js';
import type { Fault } from '../result.js';
import { succeeded, type Call } from '../subject.js';
import type { Trial } from '../trial.js';

const IMPLICIT = ['HEAD', 'OPTIONS'];

/** Sends the methods that a path does not have, and expects 405 with a true `Allow`. */
export async function checkMethods(trial: Trial): Promise<void> {
  const { operation } = trial;
  const base = trial.valid.find(succeeded);
  if (!base || !trial.wants('method') || withoutLabel(operation.path) !== operation.path) return;
  const { values, thing } = await trial.supplies.complete(operation, base.sample);
  // If the server does have the DELETE, all that it can take is the run's own.
  for (const method of ['GET', 'POST', 'PUT', 'PATCH', ...(thing ? ['DELETE'] : [])]) {
    const call = await trial.send({ ...values, body: undefined }, { method });
    if (!call) continue;
    if ([401, 403, 429].includes(call.status)) trial.inconclusive++;
    else if (call.lost) trial.note(call, ...(await trial.faultsOf(call)));
    else trial.note(call, ...faultsOf(trial, call));
  }
}

function faultsOf({ subject, operation }: Trial, { request, reply, status }: Call): Fault[] {
  if (status === 501) return [];
  if (status !== 405) {
    const expected = `405 for ${request.method}, which the document does not have on this path`;
    // A framework that knows no 405 gives 404 on every path.
    const cause = status === 404 ? 'method 404' : `method ${request.method} ${operation.path}`;
    return [{ check: 'method', expected, got: String(status), cause }];
  }
  const match = subject.router.find(request.method, request.target.split('?')[0] as string);
  // Another template that matches the same URL may add its methods.
  const possible = [...(match && !match.route ? match.allow : []), ...IMPLICIT];
  const own = subject.operations.filter(({ path }) => path === operation.path).map(({ method }) => method);
  const { allow } = reply.headers;
  const stated = allow?.toUpperCase().match(/[^\s,]+/g) ?? ([] as string[]);
  const complete = own.every((one) => stated.includes(one) || IMPLICIT.includes(one));
  if (allow !== undefined && complete && stated.every((one) => possible.includes(one))) return [];
  const [got, cause] =
    allow === undefined ? ['no Allow', 'no allow'] : [`Allow: ${allow}`, `allow ${operation.path}`];
  return [{ check: 'method', expected: `405 with Allow: ${own.join(', ')}`, got, cause }];
}
