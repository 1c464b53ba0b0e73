import { getOwn, type Shape } from '../../spec/index.js';
import { MOST_MEMBERS } from './arrays.js';
import type { SampleOptions, Values } from './sample-options.js';
import { first, take } from './sequence.js';
import { boundOf, namesOf, shapesAt, type ShapeCase } from './shape-cases.js';

type Members = Map<string, unknown>;

/** Objects that may meet a case. `isShown` says whether the shapes of a property have an example. */
export function* objectsFor(
  parts: ShapeCase,
  options: SampleOptions,
  values: Values,
  isShown: (shapes: Shape[]) => boolean,
): Generator<Record<string, unknown>> {
  const { search, random, size } = options;
  const names = namesOf(parts);
  const [least, most] = [boundOf(parts, 'minProperties'), boundOf(parts, 'maxProperties')];
  if (least > MOST_MEMBERS) return;

  const add = (members: Members, name: string): boolean => {
    if (members.has(name)) return true;
    search.path.push(name);
    const value = first(values(shapesAt(parts, name), { ...options, name, levels: options.levels - 1 }));
    if (value === undefined && search.path.length > (search.stuckAt?.length ?? 0))
      search.stuckAt = [...search.path];
    search.path.pop();
    if (value === undefined) return false;
    members.set(name, value);
    const needed = parts.flatMap((part) => getOwn(part.dependentRequired, name) ?? []);
    return needed.every((other) => add(members, other));
  };
  const extended = (members: Members, more: Iterable<string>, limit: number): Members => {
    if (members.size >= limit) return members;
    for (const name of more) {
      const larger = new Map(members);
      if (add(larger, name) && larger.size <= most) members = larger;
      if (members.size >= limit) break;
    }
    return members;
  };
  const filledTo = (members: Members, count: number): Members =>
    extended(extended(members, names, count), take(freeNames(parts, options, values), count + 20), count);
  const finished = (members: Members): Record<string, unknown> => {
    const filled = filledTo(members, least);
    const order = new Set([...names.filter((name) => filled.has(name)), ...filled.keys()]);
    return Object.fromEntries([...order].map((name) => [name, filled.get(name)]));
  };

  const required: Members = new Map();
  if (!parts.every((part) => (part.required ?? []).every((name) => add(required, name)))) return;
  const optional = names.filter((name) => !required.has(name));

  let wanted = required;
  if (options.levels > 0 && search.room > 0) {
    const share = size === 'random' ? (options.odd ? random.fraction() : 0.8) : 1;
    const chosen = optional.filter((name) =>
      size === 'shown' ? isShown(shapesAt(parts, name)) : share === 1 || random.fraction() < share,
    );
    search.room -= chosen.length;
    wanted = extended(required, chosen, most);
    if (names.length === 0 && size !== 'shown' && isMap(parts)) wanted = filledTo(wanted, Math.min(1, most));
  }
  if (options.asText) wanted = filledTo(wanted, Math.min(1, most));
  yield finished(wanted);
  if (wanted !== required) yield finished(required);
  // One more property often tells the branches of a `oneOf` apart.
  for (const name of optional) yield finished(extended(required, [name], most));
  yield finished(extended(required, optional, most));
  for (const name of take(freeNames(parts, options, values), 3))
    yield finished(extended(required, [name], most));
}

/** Names for properties that are not declared. */
export function* freeNames(parts: ShapeCase, options: SampleOptions, values: Values): Generator<string> {
  const rules = parts.map((part) => part.propertyNames).filter((shape) => shape !== undefined);
  const patterns = parts.flatMap((part) => Object.keys(part.patternProperties ?? {}));
  const taken = parts.flatMap((part) => [...Object.keys(part.properties ?? {}), ...(part.$hidden ?? [])]);
  for (const rule of [...patterns.map((pattern) => ({ pattern })), {}]) {
    const shapes: Shape[] = [{ type: 'string', minLength: 1, ...rule }, ...rules];
    for (const name of values(shapes, { ...options, name: undefined, odd: false }) as Iterable<string>)
      if (!taken.includes(name)) yield name;
  }
}

/** Whether a case describes the properties that it does not declare. */
export function isMap(parts: ShapeCase): boolean {
  return parts.some((part) => typeof part.additionalProperties === 'object' || part.patternProperties);
}
