import { getOwn, type Shape } from '../../spec/index.js';
import { isRecord } from '../../wire/index.js';
import { withoutFiles } from './files.js';
import { freeNames, isMap } from './objects.js';
import type { SampleOptions } from './sample-options.js';
import { first, take } from './sequence.js';
import { casesOf, namesOf, shapesAt, unionsOf, type ShapeCase } from './shape-cases.js';
import type { ValueGenerator } from './value-generator.js';

/** One value inside a larger one, in one case of its shapes. */
export interface ValueLocation {
  keys: (string | number)[];
  shapes: readonly Shape[];
  parts: ShapeCase;
  /** A valid value of this case. */
  value: unknown;
  /** The whole, with another value here. */
  put(value: unknown): unknown;
  /** Starts a search for a small value here. */
  options(): SampleOptions;
}

type PendingLocation = Pick<ValueLocation, 'keys' | 'shapes' | 'value' | 'put'>;

const MOST_CASES = 200;
// A shape that is used in many places, or inside itself, is entered this often.
const MOST_ENTRIES = 3;

/** Every location in a value, the shallow ones first. Optional parts and other branches are filled in on the way. */
export function* locationsIn(
  generator: ValueGenerator,
  shape: Shape,
  value: unknown,
  options: () => SampleOptions,
): Generator<ValueLocation> {
  const entries = new Map<unknown, number>();
  const queue: Iterable<PendingLocation>[] = [[{ keys: [], shapes: [shape], value, put: (whole) => whole }]];
  for (const batch of queue) {
    for (const pending of batch) {
      const name = pending.keys.findLast((key) => typeof key === 'string');
      for (const location of casesAt(generator, pending, () => ({ ...options(), ...(name && { name }) }))) {
        yield location;
        const inner = location.parts.findLast(
          (part) => part.$ref === undefined && (part.properties ?? part.items),
        );
        const key = inner ?? location.parts.at(-1);
        entries.set(key, (entries.get(key) ?? 0) + 1);
        if ((entries.get(key) as number) <= MOST_ENTRIES) queue.push(childrenOf(generator, location));
      }
    }
  }
}

/** The case of the value that is there, and then each other one. */
function* casesAt(
  generator: ValueGenerator,
  pending: PendingLocation,
  options: () => SampleOptions,
): Generator<ValueLocation> {
  const { shapes, value } = pending;
  const json = withoutFiles(value);
  const taken = (branches: Shape[]): Shape[] => branches.filter((branch) => generator.fits([branch], json));
  const own = value === undefined ? undefined : first(casesOf(generator.shapes, shapes, taken));
  if (own) yield { ...pending, parts: own, options };
  if (own?.every((part) => unionsOf(part).length === 0)) return;
  const covered = new Set(own);
  for (const parts of take(casesOf(generator.shapes, shapes), MOST_CASES)) {
    // Each branch is wanted once, not in every combination with the branches of other unions.
    if (parts.length > 0 && parts.every((part) => covered.has(part))) continue;
    const made = first(generator.valuesOfCase(parts, shapes, options()));
    if (made === undefined) continue;
    for (const part of parts) covered.add(part);
    yield { ...pending, parts, value: made, options };
  }
}

function* childrenOf(generator: ValueGenerator, location: ValueLocation): Generator<PendingLocation> {
  const { parts, value } = location;
  let keys: (string | number)[] = [];
  if (Array.isArray(value)) {
    const prefix = Math.max(0, ...parts.map((part) => part.prefixItems?.length ?? 0));
    keys = Array.from({ length: prefix + Number(parts.some((part) => part.items)) }, (_, index) => index);
  } else if (isRecord(value)) {
    const free = isMap(parts) ? take(freeNames(parts, location.options(), generator.values), 1) : [];
    keys = [...namesOf(parts), ...free];
  }
  for (const key of keys) {
    const holder = holding(generator, location, key);
    if (!holder) continue;
    yield {
      keys: [...location.keys, key],
      shapes: shapesAt(parts, key),
      value: getOwn(holder as Record<string, unknown>, String(key)),
      put: (inner) => location.put(withMember(holder, key, inner)),
    };
  }
}

/** A valid value for a location that has a certain member: the one that is there, if it can be. */
function holding(
  generator: ValueGenerator,
  { parts, shapes, value, options }: ValueLocation,
  key: string | number,
): object | undefined {
  const current = value as object;
  if (Object.hasOwn(current, key)) return current;
  const named = typeof key === 'string';
  const member = first(generator.values(shapesAt(parts, key), { ...options(), ...(named && { name: key }) }));
  if (member === undefined) return undefined;
  const larger =
    named || key === (current as unknown[]).length ? withMember(current, key, member) : undefined;
  if (larger && generator.fits(shapes, withoutFiles(larger))) return larger;
  const needs = named
    ? { type: 'object' as const, required: [key] }
    : { type: 'array' as const, minItems: key + 1 };
  return first(generator.valuesOfCase([...parts, needs], shapes, options())) as object | undefined;
}

/** A copy of an array or object with another member under a key, or with none. */
export function withMember(holder: object, key: string | number, member: unknown): object {
  if (Array.isArray(holder))
    return holder.toSpliced(Number(key), 1, ...(member === undefined ? [] : [member]));
  return Object.fromEntries(
    Object.entries({ ...holder, [key]: member }).filter(([, one]) => one !== undefined),
  );
}
