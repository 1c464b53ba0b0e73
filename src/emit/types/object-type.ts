import { getOwn, Outline, subshapesOf, type Shape, type ShapeObject } from '../../spec/index.js';
import { typeOf } from './shape-type.js';
import { conjunctsOf, docOf, type ShapePosition, type TypeContext } from './type-context.js';
import {
  EMPTY,
  named,
  NULL,
  object,
  UNDEFINED,
  union,
  UNKNOWN,
  type Member,
  type TypeNode,
} from './type-node.js';

const ANY_OBJECT = named('object');
const INHERITED = new Set(
  Object.getOwnPropertyNames(Object.prototype).filter((name) => !name.startsWith('__')),
);
const ANY_KEY = /^\^?(?:\.[*+]\$?|\.)?$/;

/** The type that a shape's own keywords give to an object. */
export function objectType(context: TypeContext, shape: ShapeObject, position: ShapePosition): TypeNode {
  const required = new Set(shape.required);
  const members = new Map<string, Member>();
  const add = (name: string, type: TypeNode, doc?: Member['doc']): void => {
    if (members.has(name)) return;
    // Where an optional `constructor` is absent, the inherited one shows through, to the compiler too.
    const inherits = !required.has(name) && INHERITED.has(name);
    const whole = inherits ? union([type, context.scope.global('Function')]) : type;
    members.set(name, { name, type: whole, doc, required: required.has(name) });
  };
  for (const [name, sub] of Object.entries(shape.properties ?? {})) {
    const type = position.retype?.(name, sub) ?? typeOf(context, sub);
    const narrowsOnly = type === UNKNOWN && required.has(name);
    add(name, narrowsOnly ? requiredType(context, name, shape, position) : type, docOf(sub));
  }
  if (context.shapes.direction === 'response') for (const name of shape.$hidden ?? []) add(name, UNDEFINED);
  const declares = members.size > 0 || shape.$hidden !== undefined;

  const others = othersType(context, shape, position);
  for (const name of required) {
    if (!members.has(name)) add(name, others ?? requiredType(context, name, shape, position));
  }
  // A type cannot say when these apply, but an object literal must be allowed to have them.
  const conditional = [shape.then, shape.else, ...Object.values(shape.dependentSchemas ?? {})];
  for (const part of conditional) {
    if (part !== undefined) for (const name of new Outline(context.shapes, part).names) add(name, UNKNOWN);
  }

  const list = [...members.values()];
  if (others) {
    // TypeScript holds the named properties to the index signature too.
    const held = list.flatMap((one) => [widened(one.type), ...(one.required ? [] : [UNDEFINED])]);
    return object(list, union([others, ...held]));
  }
  if (list.length > 0 && (declares || declaredNearby(context, shape, position))) return object(list);
  // All that it declares is hidden. It is not free-form for that.
  if (shape.$hidden && Object.keys(shape.properties ?? {}).length === 0 && shape.properties)
    return ANY_OBJECT;
  const empty = list.length === 0 && shape.additionalProperties === false && !shape.$hidden;
  return object(list, empty ? UNDEFINED : UNKNOWN);
}

/** The type of the undeclared properties, where the shape says that it is meant to have some. */
function othersType(context: TypeContext, shape: ShapeObject, position: ShapePosition): TypeNode | undefined {
  const patterns = Object.entries(shape.patternProperties ?? {});
  const composed = shape.$ref ?? shape.allOf ?? shape.anyOf ?? shape.oneOf ?? shape.$choice ?? shape.if;
  // What is unevaluated leaves out the properties of the other parts, and an index signature cannot.
  const unevaluated =
    composed === undefined ? shape.unevaluatedProperties : shape.unevaluatedProperties && true;
  const covered = patterns.length === 0 || patterns.some(([pattern]) => ANY_KEY.test(pattern));
  const rest = shape.additionalProperties ?? unevaluated ?? !covered;
  const subs: Shape[] = [...patterns.map(([, sub]) => sub), rest].filter((sub) => sub !== false);
  if (subs.length === 0) return undefined;
  return union(subs.map((sub) => position.retype?.(undefined, sub) ?? typeOf(context, sub)));
}

/** The type of a property that this shape requires and another one declares. */
function requiredType(
  context: TypeContext,
  name: string,
  shape: ShapeObject,
  position: ShapePosition,
): TypeNode {
  const declared = conjunctsOf(context.shapes, [shape, ...position.around])
    .map((part) => getOwn(part.properties, name))
    .filter((sub) => typeof sub === 'object');
  const types = declared
    .filter((sub) => subshapesOf(sub).length === 0 && !sub.required)
    .map((sub) => position.retype?.(name, sub) ?? typeOf(context, sub));
  const simple = types.find((type) => type !== UNKNOWN);
  if (simple) return simple;
  // Anything but `undefined`: the other part says the rest, which could take pages to repeat.
  return types.length === declared.length && declared.length > 0 ? UNKNOWN : union([EMPTY, NULL]);
}

function declaredNearby({ shapes }: TypeContext, shape: ShapeObject, { around }: ShapePosition): boolean {
  const parts = [...conjunctsOf(shapes, around), ...new Outline(shapes, shape).parts];
  return parts.some((part) => Object.keys(part.properties ?? {}).length > 0);
}

/** A type that holds the given one and is short, so that nested maps do not double in size at each level. */
function widened(type: TypeNode): TypeNode {
  if (type.form === 'union') return union(type.oneOf.map(widened));
  if (type.form === 'intersection') return widened(type.allOf[0] ?? UNKNOWN);
  if (type.form === 'array') return widened(type.items) === type.items ? type : ANY_OBJECT;
  return type.form === 'object' || type.form === 'tuple' ? ANY_OBJECT : type;
}
