import { isRecord, type RequestValues } from '../../wire/index.js';
import type { Requests } from './requests.js';
import { fingerprint, once } from './sequence.js';
import { withMember } from './value-locations.js';

/** Valid requests that are simpler than one, the boldest first. Each is strictly simpler, so shrinking ends. */
export function* simplerRequests(requests: Requests, values: RequestValues): Generator<RequestValues> {
  const isNew = once();
  isNew(values);
  for (const one of candidates(requests, values)) if (isNew(one) && requests.accepts(one)) yield one;
}

function* candidates(requests: Requests, values: RequestValues): Generator<RequestValues> {
  const inputs = requests.inputsOf(values).filter((input) => input.get(values) !== undefined);
  const optional = inputs.filter((input) => !input.required);
  for (const group of [optional, ...halves(optional), ...optional.map((input) => [input])])
    if (group.length > 0) yield group.reduce((rest, input) => input.set(rest, undefined), values);
  for (const input of inputs) {
    const [value, smallest] = [input.get(values), requests.smallest(input)];
    const isSmaller =
      smallest !== undefined &&
      fingerprint(input.get(input.set(values, smallest))).length < fingerprint(value).length;
    if (typeof value === 'object' && isSmaller) yield input.set(values, smallest);
  }
  // A path's values come last: they mostly name the resource that must exist for the failure to show.
  for (const input of inputs.toSorted((a, b) => Number(a.in === 'path') - Number(b.in === 'path')))
    for (const value of shrunk(input.get(values)))
      if (requests.carries(input, value)) yield input.set(values, value);
}

function* shrunk(value: unknown): Generator<unknown> {
  if (value === true) yield false;
  else if (typeof value === 'number') {
    // Halving the distance finds the number at which a failure starts.
    const whole = Math.trunc(value);
    for (let step = whole; step !== 0; step = Math.trunc(step / 2)) yield whole - step;
    if (whole !== value) yield whole || 0;
  } else if (typeof value === 'string') {
    const chars = [...value];
    for (let cut = chars.length; cut > 0; cut >>= 1)
      yield* [chars.slice(0, -cut).join(''), chars.slice(cut).join('')];
    const plain = value.replace(/[^ -~]/gu, 'a');
    if (plain !== value) yield plain;
  } else if (Array.isArray(value) || isRecord(value)) {
    const members = Object.entries(value);
    const rebuilt = (kept: [string, unknown][]): unknown =>
      Array.isArray(value) ? kept.map(([, one]) => one) : Object.fromEntries(kept);
    if (members.length > 0) yield* [[], ...halves(members)].map(rebuilt);
    for (const [key] of members) yield withMember(value, key, undefined);
    for (const [key, member] of members) for (const one of shrunk(member)) yield withMember(value, key, one);
  }
}

function halves<T>(items: T[]): T[][] {
  return items.length < 3 ? [] : [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
}
