import { getOwn, Outline, type Choice, type Shape, type ShapeObject, type Shapes } from '../../spec/index.js';
import { mergedValue } from './conversion.js';
import { intersection, kindsOf } from './intersection.js';
import { mergedProperties } from './merged-properties.js';
import { ownType, valueType } from './own-type.js';
import { conjunctsOf, type ShapePosition, type TypeContext } from './type-context.js';
import {
  alternativesOf,
  EMPTY,
  is,
  NEVER,
  object,
  UNDEFINED,
  union,
  UNKNOWN,
  type TypeNode,
} from './type-node.js';

// A merged property is written out in place, which recursive schemas would never let end.
const DEEPEST_MERGE = 3;

/** The type of the values that a shape accepts. */
export function typeOf(context: TypeContext, shape: Shape, given: ShapePosition = { around: [] }): TypeNode {
  if (typeof shape === 'boolean') return shape ? UNKNOWN : NEVER;
  const merged = mergedValue(context, shape);
  if (merged) return ownType(context, merged, given);
  const position = withMergedProperties(context, shape, given);

  const inside = { ...position, around: [...position.around, shape] };
  const typeInside = (sub: Shape): TypeNode => typeOf(context, sub, inside);
  const parts: [Shape, TypeNode][] = [];
  if (shape.$ref !== undefined)
    parts.push([context.shapes.target(shape), referenceType(context, shape, inside)]);
  for (const part of shape.allOf ?? []) parts.push([part, typeInside(part)]);
  for (const anyOf of [shape.anyOf, shape.oneOf]) {
    if (anyOf?.length) parts.push([{ anyOf }, union(anyOf.map(typeInside))]);
  }
  if (shape.$choice) parts.push([{ $choice: shape.$choice }, choiceType(context, shape.$choice, inside)]);

  const own = ownType(context, shape, position);
  if (parts.length === 0) return own;
  const types = parts.map(([, type]) => type);
  // What is inherited comes before the shape's own properties, and alternatives come after them.
  const inherited = (shape.$ref === undefined ? 0 : 1) + (shape.allOf?.length ?? 0);
  const whole = (core: TypeNode): TypeNode => intersection(types.toSpliced(inherited, 0, core));

  // A part with `properties` and no `type` is typed as an object, yet has nothing against null or a string.
  const scalars = alternativesOf(own).filter((type) => kindsOf(type)?.every(isScalar));
  if (scalars.length === 0 || scalars.length === alternativesOf(own).length) return whole(own);
  const strict = parts.filter(([part]) => statesType(context.shapes, part)).map(([, type]) => type);
  if (strict.length === parts.length) return whole(own);
  const structured = alternativesOf(own).filter((type) => !scalars.includes(type));
  return union([whole(union(structured)), intersection([union(scalars), ...strict])]);
}

function withMergedProperties(
  context: TypeContext,
  shape: ShapeObject,
  position: ShapePosition,
): ShapePosition {
  // A bare reference stays one: its target merges them.
  const { merges = 0 } = context;
  const merged =
    merges < DEEPEST_MERGE && (shape.allOf ?? shape.properties) && mergedProperties(context, shape);
  if (!merged) return position;
  const types = new Map(
    [...merged].map(([name, one]) => [name, typeOf({ ...context, merges: merges + 1 }, one)]),
  );
  const retype: ShapePosition['retype'] = (name, sub) =>
    position.retype?.(name, sub) ?? (name === undefined ? undefined : types.get(name));
  return { ...position, retype };
}

function referenceType(context: TypeContext, shape: ShapeObject, inside: ShapePosition): TypeNode {
  const { retype, around } = inside;
  if (!retype) return context.refer(shape);
  const target = context.shapes.target(shape);
  if (around.includes(target as ShapeObject)) return UNKNOWN;
  const changes = new Outline(context.shapes, target).parts.some(
    ({ properties = {}, additionalProperties = false }) =>
      Object.entries(properties).some(([name, sub]) => retype(name, sub)) ||
      retype(undefined, additionalProperties),
  );
  return changes ? typeOf(context, target, inside) : context.refer(shape);
}

function choiceType(
  context: TypeContext,
  { propertyName, branches, fallback, optional }: Choice,
  inside: ShapePosition,
): TypeNode {
  const types = branches.map(({ values, shape }) => {
    const type = typeOf(context, shape, inside);
    if (values.length === 0) return NEVER;
    if (pins(context.shapes, shape, propertyName, values)) return type;
    const selector = union(values.map((value) => valueType(value)));
    return intersection([type, object([{ name: propertyName, type: selector, required: true }])]);
  });
  const isRequired = conjunctsOf(context.shapes, inside.around).some((part) =>
    part.required?.includes(propertyName),
  );
  if (optional && !isRequired) types.push(object([{ name: propertyName, type: UNDEFINED, required: false }]));
  if (fallback === undefined) return union(types);
  // `unknown` would swallow the branches, and with them the properties that an object literal may have.
  const otherwise = typeOf(context, fallback, inside);
  return union([...types, is(otherwise, UNKNOWN) ? EMPTY : otherwise]);
}

/** Whether a branch itself requires the discriminating property to have one of the values that select it. */
function pins(shapes: Shapes, branch: Shape, name: string, values: unknown[]): boolean {
  const parts = conjunctsOf(shapes, [branch]);
  const property = parts.map((part) => getOwn(part.properties, name) ?? true);
  return (
    parts.some((part) => part.required?.includes(name)) &&
    conjunctsOf(shapes, property).some((part) =>
      ('const' in part ? [part.const] : part.enum)?.every((value) => values.includes(value)),
    )
  );
}

function statesType(shapes: Shapes, shape: Shape, seen = new Set<Shape>()): boolean {
  if (typeof shape === 'boolean' || seen.has(shape)) return shape !== true;
  seen.add(shape);
  return conjunctsOf(shapes, [shape]).some(
    (part) =>
      (part.type ?? part.enum ?? part.$choice) !== undefined ||
      'const' in part ||
      [part.anyOf, part.oneOf].some((list) => list?.every((one) => statesType(shapes, one, seen))),
  );
}

function isScalar(kind: string): boolean {
  return kind !== 'object' && kind !== 'array';
}
