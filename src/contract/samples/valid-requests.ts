import type { RequestValues } from '../../wire/index.js';
import { boundariesAt } from './boundaries.js';
import { conjunctsOf } from './cases.js';
import { examplesIn } from './examples.js';
import { NoSample } from './no-sample.js';
import { placesIn } from './places.js';
import type { Requests } from './requests.js';
import { inTurns, once } from './sequence.js';
import type { Slot } from './slots.js';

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
  const error = requests.wire.carry(least)?.errors[0];
  const why = error
    ? `${error.in} ${error.pointer} ${error.message}`
    : 'the request does not reach this operation';
  throw new NoSample(
    `No sample for ${requests.operation.id}: each value is valid alone, but together ${why}.`,
  );
}

/** The nth request has the nth example of each slot. */
function* examples(requests: Requests, least: RequestValues): Generator<RequestValues> {
  const shown = (slot: Slot): unknown[] => {
    const inSchema = examplesIn(conjunctsOf(requests.maker.shapes, [slot.shape]) ?? []).map((value) => ({
      value,
    }));
    const given = requests.examplesFor({ ...slot, examples: [...slot.examples, ...inSchema] });
    if (given.length > 0) return given;
    const wish = requests.wish(slot, 'shown', { examples: 'everywhere' });
    const value = requests.valueFor(slot, wish);
    return value !== undefined && wish.search.usedExample ? [value] : [];
  };
  const parameters = requests.parameters.map((slot) => ({ slot, list: shown(slot) }));
  const bodies = requests.bodies.flatMap((slot) => shown(slot).map((value) => ({ slot, value })));
  const count = Math.max(bodies.length, ...parameters.map(({ list }) => list.length));
  for (let index = 0; index < count; index++) {
    const body = bodies[index] ?? bodies[0];
    let values = body ? body.slot.set(least, body.value) : least;
    for (const { slot, list } of parameters)
      values = withValue(requests, values, slot, list[index] ?? list[0]);
    yield values;
  }
}

function* boundaries(requests: Requests, least: RequestValues): Generator<RequestValues> {
  const { parameters, bodies } = requests;
  const fullest = (slot: Slot): unknown =>
    requests.valueFor(slot, requests.wish(slot, 'full')) ??
    requests.valueFor(slot, requests.wish(slot, 'full', { levels: 1, examples: 'nowhere' })) ??
    requests.smallest(slot);
  yield least;
  yield requests
    .slotsOf(least)
    .reduce((values, slot) => withValue(requests, values, slot, fullest(slot)), least);
  // Each media type comes before the boundaries within one, of which there may be thousands.
  for (const slot of bodies) yield withValue(requests, least, slot, requests.smallest(slot));
  for (const slot of bodies.slice(1)) yield withValue(requests, least, slot, fullest(slot));
  yield* inTurns([...parameters, ...bodies].map((slot) => boundariesIn(requests, least, slot)));
}

function* boundariesIn(requests: Requests, least: RequestValues, slot: Slot): Generator<RequestValues> {
  const { maker } = requests;
  for (const place of placesIn(maker, slot.shape, requests.smallest(slot), () =>
    requests.wish(slot, 'least'),
  )) {
    for (const value of boundariesAt(maker, place)) {
      const whole = place.put(value);
      if (requests.carries(slot, whole)) yield slot.set(least, whole);
    }
  }
}

function atRandom(requests: Requests, least: RequestValues, round: number): RequestValues {
  const random = requests.random(round);
  const body = requests.bodies.length > 0 ? [random.pick(requests.bodies)] : [];
  const share = random.fraction();
  return [...requests.parameters, ...body].reduce((values, slot) => {
    if (!slot.required && random.fraction() > (slot.in === 'body' ? 0.9 : share)) return values;
    const value =
      requests.valueFor(slot, requests.wish(slot, 'random', { random, odd: true })) ??
      requests.valueFor(slot, requests.wish(slot, 'random', { random, levels: 1 }));
    return withValue(requests, values, slot, value);
  }, least);
}

/** Parameters can clash, as two exploded objects do, so each is added only if the request stays valid. */
function withValue(requests: Requests, values: RequestValues, slot: Slot, value: unknown): RequestValues {
  if (value === undefined) return values;
  const changed = slot.set(values, value);
  return slot.in === 'path' || requests.accepts(changed) ? changed : values;
}
