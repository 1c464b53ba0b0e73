import { getOwn, Outline, subshapesOf, type Shape, type ShapeObject } from '../../spec/index.js';
import { EMPTY, named, NULL, object, UNDEFINED, union, UNKNOWN, type Member, type Plain } from './plain.js';
import { conjunctsOf, docOf, type Setting, type ValueKind } from './reading.js';
import { typeOf } from './shape-type.js';

const ANY_OBJECT = named('object');
const INHERITED = new Set(
  Object.getOwnPropertyNames(Object.prototype).filter((name) => !name.startsWith('__')),
);
const ANY_KEY = /^\^?(?:\.[*+]\$?|\.)?$/;

/** The type that a shape's own keywords give to an object. */
export function objectType(reading: ValueKind, shape: ShapeObject, setting: Setting): Plain {
  const required = new Set(shape.required);
  const members = new Map<string, Member>();
  const add = (name: string, type: Plain, doc?: Member['doc']): void => {
    if (members.has(name)) return;
    // Where an optional `constructor` is absent, the inherited one shows through, to the compiler too.
    const inherits = !required.has(name) && INHERITED.has(name);
    const whole = inherits ? union([type, reading.scope.global('Function')]) : type;
    members.set(name, { name, type: whole, doc, required: required.has(name) });
  };
  for (const [name, sub] of Object.entries(shape.properties ?? {})) {
    const type = setting.retype?.(name, sub) ?? typeOf(reading, sub);
    const narrowsOnly = type === UNKNOWN && required.has(name);
    add(name, narrowsOnly ? requiredType(reading, name, shape, setting) : type, docOf(sub));
  }
  if (reading.shapes.direction === 'response') for (const name of shape.$hidden ?? []) add(name, UNDEFINED);
  const declares = members.size > 0 || shape.$hidden !== undefined;

  const others = othersType(reading, shape, setting);
  for (const name of required) {
    if (!members.has(name)) add(name, others ?? requiredType(reading, name, shape, setting));
  }
  // A type cannot say when these apply, but an object literal must be allowed to have them.
  const conditional = [shape.then, shape.else, ...Object.values(shape.dependentSchemas ?? {})];
  for (const part of conditional) {
    if (part !== undefined) for (const name of new Outline(reading.shapes, part).names) add(name, UNKNOWN);
  }

  const list = [...members.values()];
  if (others) {
    // TypeScript holds the named properties to the index signature too.
    const held = list.flatMap((one) => [widened(one.type), ...(one.required ? [] : [UNDEFINED])]);
    return object(list, union([others, ...held]));
  }
  if (list.length > 0 && (declares || declaredNearby(reading, shape, setting))) return object(list);
  const empty = list.length === 0 && shape.additionalProperties === false && !shape.$hidden;
  return object(list, empty ? UNDEFINED : UNKNOWN);
}

/** The type of the undeclared properties, where the shape says that it is meant to have some. */
function othersType(reading: ValueKind, shape: ShapeObject, setting: Setting): Plain | undefined {
  const patterns = Object.entries(shape.patternProperties ?? {});
  const composed = shape.$ref ?? shape.allOf ?? shape.anyOf ?? shape.oneOf ?? shape.$choice ?? shape.if;
  // What is unevaluated leaves out the properties of the other parts, and an index signature cannot.
  const unevaluated =
    composed === undefined ? shape.unevaluatedProperties : shape.unevaluatedProperties && true;
  const covered = patterns.length === 0 || patterns.some(([pattern]) => ANY_KEY.test(pattern));
  const rest = shape.additionalProperties ?? unevaluated ?? !covered;
  const subs: Shape[] = [...patterns.map(([, sub]) => sub), rest].filter((sub) => sub !== false);
  if (subs.length === 0) return undefined;
  return union(subs.map((sub) => setting.retype?.(undefined, sub) ?? typeOf(reading, sub)));
}

/** The type of a property that this shape requires and another one declares. */
function requiredType(reading: ValueKind, name: string, shape: ShapeObject, setting: Setting): Plain {
  const declared = conjunctsOf(reading.shapes, [shape, ...setting.around])
    .map((part) => getOwn(part.properties, name))
    .filter((sub) => typeof sub === 'object');
  const types = declared
    .filter((sub) => subshapesOf(sub).length === 0 && !sub.required)
    .map((sub) => setting.retype?.(name, sub) ?? typeOf(reading, sub));
  const simple = types.find((type) => type !== UNKNOWN);
  if (simple) return simple;
  // Anything but `undefined`: the other part says the rest, which could take pages to repeat.
  return types.length === declared.length && declared.length > 0 ? UNKNOWN : union([EMPTY, NULL]);
}

function declaredNearby({ shapes }: ValueKind, shape: ShapeObject, { around }: Setting): boolean {
  const parts = [...conjunctsOf(shapes, around), ...new Outline(shapes, shape).parts];
  return parts.some((part) => Object.keys(part.properties ?? {}).length > 0);
}

/** A type that holds the given one and is short, so that nested maps do not double in size at each level. */
function widened(type: Plain): Plain {
  if (type.form === 'union') return union(type.oneOf.map(widened));
  if (type.form === 'intersection') return widened(type.allOf[0] ?? UNKNOWN);
  if (type.form === 'array') return widened(type.items) === type.items ? type : ANY_OBJECT;
  return type.form === 'object' || type.form === 'tuple' ? ANY_OBJECT : type;
}
