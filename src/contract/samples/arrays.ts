import type { Shape } from '../../spec/index.js';
import type { SampleOptions, Values } from './sample-options.js';
import { fingerprint, first } from './sequence.js';
import { boundOf, shapesAt, type ShapeCase } from './shape-cases.js';

/** Longer arrays and larger objects than this are not made. */
export const MOST_MEMBERS = 1100;

/** Arrays that may meet a case. */
export function* arraysFor(parts: ShapeCase, options: SampleOptions, values: Values): Generator<unknown[]> {
  const contained = parts.flatMap(({ contains, minContains = 1 }) =>
    contains === undefined ? [] : Array<Shape>(Math.min(minContains, MOST_MEMBERS)).fill(contains),
  );
  const prefix = Math.max(0, ...parts.map((part) => part.prefixItems?.length ?? 0));
  const least = Math.max(boundOf(parts, 'minItems'), contained.length);
  const most = Math.min(boundOf(parts, 'maxItems'), MOST_MEMBERS);
  const fills = options.levels > 0 && options.search.room > 0;
  const wanted = !fills
    ? 0
    : options.size === 'random'
      ? options.random.between(options.odd ? 0 : 1, 3)
      : prefix || 1;
  const length = Math.min(Math.max(least, wanted, options.asText ? 1 : 0), most);

  for (const count of new Set([length, least, least + 1, prefix + contained.length, least + 2])) {
    if (count < least || count > most) continue;
    // What `contains` asks for goes last, where no `prefixItems` can be in its way, or else first.
    for (const start of new Set([count - contained.length, ...(contained.length > 0 ? [0] : [])])) {
      const items = itemsFor(parts, count, (index) => contained[index - start], options, values);
      if (items) yield items;
    }
  }
}

function itemsFor(
  parts: ShapeCase,
  count: number,
  containedAt: (index: number) => Shape | undefined,
  options: SampleOptions,
  values: Values,
): unknown[] | undefined {
  const unique = parts.some((part) => part.uniqueItems);
  const capped = parts.filter((part) => part.contains !== undefined && part.maxContains !== undefined);
  const others = capped.map((part): Shape => ({ not: part.contains }));
  const [items, seen] = [[] as unknown[], new Set<string>()];
  for (let index = 0; index < count; index++) {
    const contained = containedAt(index);
    const shapes = [...shapesAt(parts, index), ...(contained === undefined ? others : [contained])];
    // An array is not a level of its own: a list of objects shows as much of each as one object does.
    const levels = index < 3 ? options.levels : 0;
    const isNew = (item: unknown): boolean => !unique || !seen.has(fingerprint(item));
    let item = unique && index > 8 ? undefined : first(values(shapes, { ...options, levels }), isNew);
    for (let tries = 0; item === undefined && unique && index > 0 && tries < 4; tries++)
      item = first(values(shapes, { ...options, levels: 1, size: 'random', examples: 'nowhere' }), isNew);
    if (item === undefined) return undefined;
    if (unique) seen.add(fingerprint(item));
    items.push(item);
  }
  return items;
}
