import { getOwn, type Shape } from '../../spec/index.js';
import { isRecord } from '../../wire/index.js';
import { casesOf, namesOf, shapesAt, unionsOf, type Case } from './cases.js';
import { withoutFiles } from './files.js';
import type { Maker } from './maker.js';
import { freeNames, isMap } from './objects.js';
import { first, take } from './sequence.js';
import type { Wish } from './wish.js';

/** One value inside a larger one, in one case of its shapes. */
export interface Place {
  keys: (string | number)[];
  shapes: readonly Shape[];
  parts: Case;
  /** A valid value of this case. */
  value: unknown;
  /** The whole, with another value here. */
  put(value: unknown): unknown;
  /** Starts a search for a small value here. */
  wish(): Wish;
}

type Opening = Pick<Place, 'keys' | 'shapes' | 'value' | 'put'>;

const MOST_CASES = 200;
// A shape that is used in many places, or inside itself, is entered this often.
const MOST_ENTRIES = 3;

/** Every place in a value, the shallow ones first. Optional parts and other branches are filled in on the way. */
export function* placesIn(maker: Maker, shape: Shape, value: unknown, wish: () => Wish): Generator<Place> {
  const entries = new Map<unknown, number>();
  const queue: Iterable<Opening>[] = [[{ keys: [], shapes: [shape], value, put: (whole) => whole }]];
  for (const openings of queue) {
    for (const opening of openings) {
      const name = opening.keys.findLast((key) => typeof key === 'string');
      for (const place of casesAt(maker, opening, () => ({ ...wish(), ...(name && { name }) }))) {
        yield place;
        const inner = place.parts.findLast(
          (part) => part.$ref === undefined && (part.properties ?? part.items),
        );
        const key = inner ?? place.parts.at(-1);
        entries.set(key, (entries.get(key) ?? 0) + 1);
        if ((entries.get(key) as number) <= MOST_ENTRIES) queue.push(openingsIn(maker, place));
      }
    }
  }
}

/** The case of the value that is there, and then each other one. */
function* casesAt(maker: Maker, opening: Opening, wish: () => Wish): Generator<Place> {
  const { shapes, value } = opening;
  const plain = withoutFiles(value);
  const taken = (branches: Shape[]): Shape[] => branches.filter((branch) => maker.fits([branch], plain));
  const own = value === undefined ? undefined : first(casesOf(maker.shapes, shapes, taken));
  if (own) yield { ...opening, parts: own, wish };
  if (own?.every((part) => unionsOf(part).length === 0)) return;
  const covered = new Set(own);
  for (const parts of take(casesOf(maker.shapes, shapes), MOST_CASES)) {
    // Each branch is wanted once, not in every combination with the branches of other unions.
    if (parts.length > 0 && parts.every((part) => covered.has(part))) continue;
    const made = first(maker.valuesOfCase(parts, shapes, wish()));
    if (made === undefined) continue;
    for (const part of parts) covered.add(part);
    yield { ...opening, parts, value: made, wish };
  }
}

function* openingsIn(maker: Maker, place: Place): Generator<Opening> {
  const { parts, value } = place;
  let keys: (string | number)[] = [];
  if (Array.isArray(value)) {
    const prefix = Math.max(0, ...parts.map((part) => part.prefixItems?.length ?? 0));
    keys = Array.from({ length: prefix + Number(parts.some((part) => part.items)) }, (_, index) => index);
  } else if (isRecord(value)) {
    const free = isMap(parts) ? take(freeNames(parts, place.wish(), maker.values), 1) : [];
    keys = [...namesOf(parts), ...free];
  }
  for (const key of keys) {
    const holder = holding(maker, place, key);
    if (!holder) continue;
    yield {
      keys: [...place.keys, key],
      shapes: shapesAt(parts, key),
      value: getOwn(holder as Record<string, unknown>, String(key)),
      put: (inner) => place.put(withMember(holder, key, inner)),
    };
  }
}

/** A valid value for a place that has a certain member: the one that is there, if it can be. */
function holding(
  maker: Maker,
  { parts, shapes, value, wish }: Place,
  key: string | number,
): object | undefined {
  const current = value as object;
  if (Object.hasOwn(current, key)) return current;
  const named = typeof key === 'string';
  const member = first(maker.values(shapesAt(parts, key), { ...wish(), ...(named && { name: key }) }));
  if (member === undefined) return undefined;
  const larger =
    named || key === (current as unknown[]).length ? withMember(current, key, member) : undefined;
  if (larger && maker.fits(shapes, withoutFiles(larger))) return larger;
  const needs = named
    ? { type: 'object' as const, required: [key] }
    : { type: 'array' as const, minItems: key + 1 };
  return first(maker.valuesOfCase([...parts, needs], shapes, wish())) as object | undefined;
}

/** A copy of an array or object with another member under a key, or with none. */
export function withMember(holder: object, key: string | number, member: unknown): object {
  if (Array.isArray(holder))
    return holder.toSpliced(Number(key), 1, ...(member === undefined ? [] : [member]));
  return Object.fromEntries(
    Object.entries({ ...holder, [key]: member }).filter(([, one]) => one !== undefined),
  );
}
