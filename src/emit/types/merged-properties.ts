import { getOwn, Outline, type Shape, type ShapeObject } from '../../spec/index.js';
import { conversionOf, mergedValue } from './conversion.js';
import { conjunctsOf, type TypeContext } from './type-context.js';

/**
 * One shape for each property that several parts of an `allOf` speak of, where the intersection of their types would
 * be wrong or unusable: `bigint & number` is `never`, and `A[] & B[]` has the `map` of `A[]`.
 */
export function mergedProperties(context: TypeContext, shape: ShapeObject): Map<string, Shape> | undefined {
  const { spec, shapes } = context;
  if ((shape.$ref ?? shape.allOf) === undefined) return undefined;
  const parts = conjunctsOf(shapes, [shape]).filter((part) => part.properties);
  if (parts.length < 2) return undefined;
  const converts = (sub: Shape): boolean =>
    conjunctsOf(shapes, [sub]).some((part) => conversionOf(spec, part.format));
  const closed = parts.filter((part) => part.additionalProperties === false && !part.patternProperties);
  const merged = new Map<string, Shape>();
  for (const name of new Set(parts.flatMap((part) => Object.keys(part.properties ?? {})))) {
    const subs = parts.map((part) => getOwn(part.properties, name)).filter((sub) => sub !== undefined);
    const allOf = [...new Map(subs.map((sub) => [JSON.stringify(sub, withoutWords), sub])).values()];
    if (closed.some((part) => getOwn(part.properties, name) === undefined)) merged.set(name, false);
    else if (allOf.length < 2) continue;
    else if (allOf.some(converts) && !allOf.every(converts)) {
      const one = mergedValue(context, { allOf });
      if (one) merged.set(name, one);
    } else if (
      allOf.some((sub) => isLoose(context, sub)) &&
      allOf.filter((sub) => isStructured(context, sub)).length > 1
    )
      merged.set(name, { allOf: allOf.toReversed() });
  }
  return merged.size > 0 ? merged : undefined;
}

function withoutWords(key: string, value: unknown): unknown {
  return key === 'description' && typeof value === 'string' ? undefined : value;
}

function isStructured({ shapes }: TypeContext, shape: Shape): boolean {
  const outline = new Outline(shapes, shape);
  return outline.has('array') || outline.has('object');
}

/** Whether a shape is, or has in a property, a list or a free-form object. Other types intersect well. */
function isLoose({ shapes }: TypeContext, shape: Shape): boolean {
  const loose = (one: Outline): boolean => one.has('array') || (one.has('object') && one.names.size === 0);
  const outline = new Outline(shapes, shape);
  return loose(outline) || [...outline.names].some((name) => loose(outline.property(name)));
}
