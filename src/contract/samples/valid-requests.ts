import type { RequestValues } from '../../wire/index.js';
import { boundariesAt } from './boundaries.js';
import { examplesIn } from './examples.js';
import { NoSample } from './no-sample.js';
import type { RequestInput } from './request-inputs.js';
import type { Requests } from './requests.js';
import { inTurns, once } from './sequence.js';
import { conjunctsOf } from './shape-cases.js';
import { locationsIn } from './value-locations.js';

/** A valid request, and where it came from. */
export interface ValidRequest {
  values: RequestValues;
  kind: 'example' | 'boundary' | 'random';
}

// After this many random requests in a row that are not new, there are taken to be no more.
const MOST_REPEATS = 25;

/** Different valid requests: examples, then boundaries, then random ones. Throws `NoSample` if there is none. */
export function* validRequests(requests: Requests): Generator<ValidRequest> {
  const least = requests.least();
  const isNew = once();
  let found = false;
  const passes = (values: RequestValues): boolean =>
    isNew(values) && requests.accepts(values) && (found = true);

  for (const values of examples(requests, least)) if (passes(values)) yield { values, kind: 'example' };
  for (const values of boundaries(requests, least)) if (passes(values)) yield { values, kind: 'boundary' };
  for (let round = 0, repeats = 0; repeats < MOST_REPEATS; round++, repeats++) {
    const values = atRandom(requests, least, round);
    if (!passes(values)) continue;
    repeats = 0;
    yield { values, kind: 'random' };
  }
  if (found) return;
  const error = requests.roundTrip.run(least)?.errors[0];
  const why = error
    ? `${error.in} ${error.pointer} ${error.message}`
    : 'the request does not reach this operation';
  throw new NoSample(
    `No sample for ${requests.operation.id}: each value is valid alone, but together ${why}.`,
  );
}

/** The nth request has the nth example of each input. */
function* examples(requests: Requests, least: RequestValues): Generator<RequestValues> {
  const shown = (input: RequestInput): unknown[] => {
    const inSchema = examplesIn(conjunctsOf(requests.generator.shapes, [input.shape]) ?? []).map((value) => ({
      value,
    }));
    const given = requests.examplesFor({ ...input, examples: [...input.examples, ...inSchema] });
    if (given.length > 0) return given;
    const options = requests.optionsFor(input, 'shown', { examples: 'everywhere' });
    const value = requests.valueFor(input, options);
    return value !== undefined && options.search.usedExample ? [value] : [];
  };
  const parameters = requests.parameters.map((input) => ({ input, list: shown(input) }));
  const bodies = requests.bodies.flatMap((input) => shown(input).map((value) => ({ input, value })));
  const count = Math.max(bodies.length, ...parameters.map(({ list }) => list.length));
  for (let index = 0; index < count; index++) {
    const body = bodies[index] ?? bodies[0];
    let values = body ? body.input.set(least, body.value) : least;
    for (const { input, list } of parameters)
      values = withValue(requests, values, input, list[index] ?? list[0]);
    yield values;
  }
}

function* boundaries(requests: Requests, least: RequestValues): Generator<RequestValues> {
  const { parameters, bodies } = requests;
  const fullest = (input: RequestInput): unknown =>
    requests.valueFor(input, requests.optionsFor(input, 'full')) ??
    requests.valueFor(input, requests.optionsFor(input, 'full', { levels: 1, examples: 'nowhere' })) ??
    requests.smallest(input);
  yield least;
  yield requests
    .inputsOf(least)
    .reduce((values, input) => withValue(requests, values, input, fullest(input)), least);
  // Each media type comes before the boundaries within one, of which there may be thousands.
  for (const input of bodies) yield withValue(requests, least, input, requests.smallest(input));
  for (const input of bodies.slice(1)) yield withValue(requests, least, input, fullest(input));
  yield* inTurns([...parameters, ...bodies].map((input) => boundariesIn(requests, least, input)));
}

function* boundariesIn(
  requests: Requests,
  least: RequestValues,
  input: RequestInput,
): Generator<RequestValues> {
  const { generator } = requests;
  for (const location of locationsIn(generator, input.shape, requests.smallest(input), () =>
    requests.optionsFor(input, 'least'),
  )) {
    for (const value of boundariesAt(generator, location)) {
      const whole = location.put(value);
      if (requests.carries(input, whole)) yield input.set(least, whole);
    }
  }
}

function atRandom(requests: Requests, least: RequestValues, round: number): RequestValues {
  const random = requests.random(round);
  const body = requests.bodies.length > 0 ? [random.pick(requests.bodies)] : [];
  const share = random.fraction();
  return [...requests.parameters, ...body].reduce((values, input) => {
    if (!input.required && random.fraction() > (input.in === 'body' ? 0.9 : share)) return values;
    const value =
      requests.valueFor(input, requests.optionsFor(input, 'random', { random, odd: true })) ??
      requests.valueFor(input, requests.optionsFor(input, 'random', { random, levels: 1 }));
    return withValue(requests, values, input, value);
  }, least);
}

/** Parameters can clash, as two exploded objects do, so each is added only if the request stays valid. */
function withValue(
  requests: Requests,
  values: RequestValues,
  input: RequestInput,
  value: unknown,
): RequestValues {
  if (value === undefined) return values;
  const changed = input.set(values, value);
  return input.in === 'path' || requests.accepts(changed) ? changed : values;
}
