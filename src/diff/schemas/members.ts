import {
  compilePattern,
  getOwn,
  Outline,
  type Shape,
  type ShapeObject,
  type Shapes,
} from '../../spec/index.js';
import type { Variant } from './variants.js';

/** The shapes that one property of a variant must fit. With no `name`, those for a property that nothing names or matches. */
export function propertyShapes(shapes: Shapes, { parts }: Variant, name?: string): Shape[] {
  const own = (part: ShapeObject): Shape[] => {
    if (name !== undefined && part.$hidden?.includes(name)) return [true];
    const found =
      name === undefined
        ? []
        : [
            ...[getOwn(part.properties, name) ?? []].flat(),
            ...Object.entries(part.patternProperties ?? {}).flatMap(([pattern, shape]) =>
              compilePattern(pattern).test(name) ? [shape] : [],
            ),
          ];
    return found.length > 0 ? found : [part.additionalProperties ?? []].flat();
  };
  return withUnevaluated(shapes, parts, own, 'unevaluatedProperties');
}

/** The shapes that one item of a variant must fit. */
export function itemShapes(shapes: Shapes, { parts }: Variant, index: number): Shape[] {
  return withUnevaluated(
    shapes,
    parts,
    (part) => [part.prefixItems?.[index] ?? part.items ?? []].flat(),
    'unevaluatedItems',
  );
}

/** `unevaluated*` applies where nothing in or under its own schema speaks of the member. */
function withUnevaluated(
  shapes: Shapes,
  parts: ShapeObject[],
  own: (part: ShapeObject) => Shape[],
  keyword: 'unevaluatedProperties' | 'unevaluatedItems',
): Shape[] {
  const rest = parts.flatMap((part) => {
    const shape = part[keyword];
    if (shape === undefined) return [];
    const under = new Outline(shapes, part).parts.filter((one) => parts.includes(one));
    return under.some((one) => own(one).length > 0 || (one !== part && one[keyword] !== undefined))
      ? []
      : [shape];
  });
  return [...parts.flatMap(own), ...rest];
}
