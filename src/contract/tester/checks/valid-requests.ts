import { essenceOf } from '../../../spec/index.js';
import { isSafe } from '../options.js';
import type { Fault } from '../result.js';
import { succeeded, type Call } from '../subject.js';
import type { Trial, ValidCall } from '../trial.js';
import { explainRefusals } from './refusals.js';
import { echoedSecrets } from './write-only.js';

const MOST_SHRINKS = 60;
const MOST_STREAMS = 3;

/** Sends examples, boundaries and random values, and holds each answer against the document. Throws `NoSample`. */
export async function checkValidRequests(trial: Trial): Promise<void> {
  const { subject, operation } = trial;
  const { runs } = subject.plan;
  const tried = new Set<string>();
  let [random, others, streams] = [0, 0, 0];
  for (const { values, kind } of subject.samples.requests(operation)) {
    if (kind === 'random' ? ++random > runs : ++others > runs * 10) break;
    const key = printed(values);
    if (tried.has(key)) continue;
    tried.add(key);
    const call = await trial.sendValid(values);
    if (call) await judge(trial, call);
    // The ids that the sample made up show how the server says that it has no such thing.
    if (call && isSafe(operation.method) && printed(values.path) !== printed(call.values.path))
      await checkAnswer(trial, await trial.send({ ...call.values, path: values.path }));
    if (trial.stopped || (call?.reply.dropped && ++streams >= MOST_STREAMS) || isHopeless(trial)) break;
  }
  await explainRefusals(trial);
  await askForEachMediaType(trial);
}

async function judge(trial: Trial, call: ValidCall): Promise<void> {
  trial.valid.push(call);
  for (const fault of await faultsOf(trial, call)) {
    if (!trial.isNew(fault)) continue;
    const [smallest, shown] = fault.warning ? [call, fault] : await shrunk(trial, call, fault);
    trial.note(smallest, shown);
  }
}

async function checkAnswer(trial: Trial, call: Call | undefined): Promise<void> {
  if (call) trial.note(call, ...(await faultsOf(trial, call)));
}

async function faultsOf(trial: Trial, call: Call): Promise<Fault[]> {
  const { status } = call;
  const listed = trial.responses.some((response) => response.status === String(status));
  // A documented 400 or 422 may be a business rule: `explainRefusals` looks closer.
  const malformed = [400, 422].includes(status)
    ? !trial.documents(status)
    : [405, 415].includes(status) && !listed;
  if (!malformed) return [...(await trial.faultsOf(call)), ...echoedSecrets(trial, call)];
  const expected = 'a valid request not to be refused as malformed';
  return [
    {
      check: 'valid-request',
      expected,
      got: String(status),
      cause: `refused ${status} ${trial.operation.id}`,
    },
  ];
}

/** The simplest request that still shows a fault. */
async function shrunk(trial: Trial, first: ValidCall, fault: Fault): Promise<[Call, Fault]> {
  let best: [ValidCall, Fault] = [first, fault];
  let budget = first.reply.dropped ? 0 : MOST_SHRINKS;
  for (let improved = true; improved && budget > 0;) {
    improved = false;
    for (const sample of trial.subject.samples.simpler(trial.operation, best[0].sample)) {
      if (budget-- <= 0 || trial.stopped) break;
      const call = await trial.sendValid(sample);
      const again = call && (await faultsOf(trial, call)).find(({ cause }) => cause === fault.cause);
      if (!again) continue;
      [best, improved] = [[call, again], true];
      break;
    }
  }
  return best;
}

async function askForEachMediaType(trial: Trial): Promise<void> {
  const accepted = trial.valid.find(succeeded);
  const content = trial.responses.find(({ status }) => status === String(accepted?.status))?.content ?? [];
  if (!accepted || content.length < 2) return;
  for (const accept of new Set(content.map(({ mediaType }) => essenceOf(mediaType)))) {
    const call = await trial.sendValid(accepted.sample, { accept });
    if (call?.status !== 406) await checkAnswer(trial, call);
    else {
      const expected = `an answer as ${accept}`;
      trial.note(call, { check: 'media-type', expected, got: '406', cause: expected, warning: true });
    }
  }
}

/** Whether more requests would only get the same refusal, and perhaps lock an account. */
function isHopeless({ valid }: Trial): boolean {
  return valid.length >= 3 && valid.every(({ status }) => [401, 429, 501].includes(status));
}

function printed(value: unknown): string {
  return JSON.stringify(value ?? {}, (_, one: unknown) =>
    one instanceof Blob ? one.size : typeof one === 'bigint' ? `${one}` : one,
  );
}
