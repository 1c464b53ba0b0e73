import { pointerStep } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { withoutFiles } from './files.js';
import type { RequestInput } from './request-inputs.js';
import { isAbout, type Requests } from './requests.js';
import { inTurns, once } from './sequence.js';
import { locationsIn, type ValueLocation } from './value-locations.js';
import type { Violation } from './violation.js';
import { violationsAt } from './violations.js';

/** A request that breaks one constraint. */
export interface InvalidRequest {
  values: RequestValues;
  in: RequestInput['in'];
  /** As an error response gives it: `/limit` for a parameter, `/tags/0` in a body. */
  pointer: string;
  keyword: string;
  /** In words that follow "is": `above the maximum of 100`. */
  broken: string;
}

/** Requests that each differ from a valid one by one broken constraint, the shallow ones first. */
export function* invalidRequests(requests: Requests, valid: RequestValues): Generator<InvalidRequest> {
  const isNew = once();
  for (const request of inTurns(requests.inputsOf(valid).map((input) => breakInput(requests, valid, input))))
    if (isNew(request.values)) yield request;
}

function* breakInput(
  requests: Requests,
  valid: RequestValues,
  input: RequestInput,
): Generator<InvalidRequest> {
  if (input.required && input.in !== 'path') {
    const values = input.set(valid, undefined);
    if (requests.roundTrip.run(values)?.errors.some((error) => isAbout(input, error)))
      yield {
        values,
        in: input.in,
        pointer: input.pointer,
        keyword: 'required',
        broken: 'missing, though it is required',
      };
  }
  const given = input.get(valid);
  const start = given === undefined ? requests.smallest(input) : given;
  for (const location of locationsIn(requests.generator, input.shape, start, () =>
    requests.optionsFor(input, 'least'),
  )) {
    for (const violation of violationsAt(requests.generator, location)) {
      const values = commit(requests, valid, input, location, violation);
      if (!values) continue;
      const { keyword, broken, key } = violation;
      const keys = key === undefined ? location.keys : [...location.keys, key];
      yield {
        values,
        in: input.in,
        pointer: input.pointer + keys.map(pointerStep).join(''),
        keyword,
        broken,
      };
    }
  }
}

/** The request that the runtime refuses for this violation, and for as little else as can be. */
function commit(
  requests: Requests,
  valid: RequestValues,
  input: RequestInput,
  location: ValueLocation,
  violation: Violation,
): RequestValues | undefined {
  const validate = requests.generator.validators.validatorOf(input.shape);
  let best: { values: RequestValues; errors: number } | undefined;
  for (const value of violation.values) {
    const whole = location.put(value);
    const meant = validate(withoutFiles(whole));
    if (!meant) continue;
    const values = input.set(valid, whole);
    const errors = requests.roundTrip.run(values)?.errors.filter((error) => isAbout(input, error)) ?? [];
    // On the way, a value can turn into a valid one, or into one that is wrong for another reason.
    const asMeant = errors.some(({ pointer, message }) =>
      meant.some(
        (one) =>
          input.pointer + one.pointer === pointer &&
          (one.message === message || violation.keyword === 'type'),
      ),
    );
    if (!asMeant) continue;
    if (errors.length === 1) return values;
    if (!best || errors.length < best.errors) best = { values, errors: errors.length };
  }
  return best?.values;
}
