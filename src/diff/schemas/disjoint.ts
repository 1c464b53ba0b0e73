import type { Shape } from '../../spec/index.js';
import type { Validators } from '../../validate/index.js';
import { boundOf, sizeOf } from './constraints.js';
import { itemShapes, propertyShapes } from './members.js';
import { listedBy, requiredBy, typeCovers, variantsOf, type Variant } from './variants.js';

const DEEPEST = 2;

/** The validators of the documents that two shapes come from. */
type Both = [Validators, Validators];

/** Whether it is plain that no value of a variant fits a shape. `absent` says which properties it never has. */
export function isDisjoint(
  both: Both,
  variant: Variant,
  shape: Shape,
  absent?: (name: string) => boolean,
): boolean {
  return variantsOf(both[1].shapes, [shape]).every((other) => areDisjoint(both, variant, other, 0, absent));
}

/** The same for two variants. */
export function areDisjoint(
  both: Both,
  a: Variant,
  b: Variant,
  depth = 0,
  absent?: (name: string) => boolean,
): boolean {
  if (!typeCovers(a.type, b.type) && !typeCovers(b.type, a.type)) return true;
  const refuses = (
    validators: Validators,
    { parts }: Variant,
    values: unknown[] | undefined,
  ): boolean | undefined => values?.every((value) => parts.some((part) => !validators.matches(part, value)));
  if (refuses(both[1], b, listedBy(a)) ?? refuses(both[0], a, listedBy(b))) return true;
  if (a.type === 'integer' || a.type === 'number') {
    const isBelow = (low: Variant, high: Variant): boolean => {
      const [most, least] = [boundOf(low, -1), boundOf(high, 1)];
      return -most.value < least.value || (-most.value === least.value && (most.open || least.open));
    };
    return isBelow(a, b) || isBelow(b, a);
  }
  const [[aLeast, aMost], [bLeast, bMost]] = [sizeOf(a), sizeOf(b)];
  if (aMost < bLeast || bMost < aLeast) return true;
  if (depth === DEEPEST) return false;
  const membersAreDisjoint = (of: (side: Validators, one: Variant) => Shape[]): boolean => {
    const others = variantsOf(both[1].shapes, of(both[1], b));
    return variantsOf(both[0].shapes, of(both[0], a)).every((one) =>
      others.every((other) => areDisjoint(both, one, other, depth + 1)),
    );
  };
  if (a.type === 'array')
    return (
      Math.max(aLeast, bLeast) > 0 && membersAreDisjoint(({ shapes }, one) => itemShapes(shapes, one, 0))
    );
  if (a.type !== 'object') return false;
  if (absent && [...requiredBy(b)].some(absent)) return true;
  return [...new Set([...requiredBy(a), ...requiredBy(b)])].some((name) =>
    membersAreDisjoint(({ shapes }, one) => propertyShapes(shapes, one, name)),
  );
}
