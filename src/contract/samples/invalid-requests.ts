import { pointerStep } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import type { Breach } from './breach.js';
import { breachesAt } from './breaches.js';
import { withoutFiles } from './files.js';
import { placesIn, type Place } from './places.js';
import { isAbout, type Requests } from './requests.js';
import { inTurns, once } from './sequence.js';
import type { Slot } from './slots.js';

/** A request that breaks one constraint. */
export interface InvalidRequest {
  values: RequestValues;
  in: Slot['in'];
  /** As a refusal gives it: `/limit` for a parameter, `/tags/0` in a body. */
  pointer: string;
  keyword: string;
  /** In words that follow "is": `above the maximum of 100`. */
  broken: string;
}

/** Requests that each differ from a valid one by one broken constraint, the shallow ones first. */
export function* invalidRequests(requests: Requests, valid: RequestValues): Generator<InvalidRequest> {
  const isNew = once();
  for (const request of inTurns(requests.slotsOf(valid).map((slot) => breakSlot(requests, valid, slot))))
    if (isNew(request.values)) yield request;
}

function* breakSlot(requests: Requests, valid: RequestValues, slot: Slot): Generator<InvalidRequest> {
  if (slot.required && slot.in !== 'path') {
    const values = slot.set(valid, undefined);
    if (requests.wire.carry(values)?.errors.some((error) => isAbout(slot, error)))
      yield {
        values,
        in: slot.in,
        pointer: slot.pointer,
        keyword: 'required',
        broken: 'missing, though it is required',
      };
  }
  const given = slot.get(valid);
  const start = given === undefined ? requests.smallest(slot) : given;
  for (const place of placesIn(requests.maker, slot.shape, start, () => requests.wish(slot, 'least'))) {
    for (const breach of breachesAt(requests.maker, place)) {
      const values = commit(requests, valid, slot, place, breach);
      if (!values) continue;
      const { keyword, broken, key } = breach;
      const keys = key === undefined ? place.keys : [...place.keys, key];
      yield { values, in: slot.in, pointer: slot.pointer + keys.map(pointerStep).join(''), keyword, broken };
    }
  }
}

/** The request that the runtime refuses for this breach, and for as little else as can be. */
function commit(
  requests: Requests,
  valid: RequestValues,
  slot: Slot,
  place: Place,
  breach: Breach,
): RequestValues | undefined {
  const validate = requests.maker.validators.validatorOf(slot.shape);
  let best: { values: RequestValues; errors: number } | undefined;
  for (const value of breach.values) {
    const whole = place.put(value);
    const meant = validate(withoutFiles(whole));
    if (!meant) continue;
    const values = slot.set(valid, whole);
    const errors = requests.wire.carry(values)?.errors.filter((error) => isAbout(slot, error)) ?? [];
    // On the way, a value can turn into a valid one, or into one that is wrong for another reason.
    const asMeant = errors.some(({ pointer, message }) =>
      meant.some(
        (one) =>
          slot.pointer + one.pointer === pointer && (one.message === message || breach.keyword === 'type'),
      ),
    );
    if (!asMeant) continue;
    if (errors.length === 1) return values;
    if (!best || errors.length < best.errors) best = { values, errors: errors.length };
  }
  return best?.values;
}
