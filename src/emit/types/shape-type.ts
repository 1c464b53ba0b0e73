import type { Spec } from '../../spec/document.js';
import { getOwn } from '../../spec/json.js';
import { Outline } from '../../spec/outline.js';
import type { Choice, Shape, ShapeObject, Shapes } from '../../spec/shape.js';
import type { Doc } from '../source-text.js';
import { intersection, kindsOf } from './intersection.js';
import { conversionOf, ownType, valueType } from './own-type.js';
import { EMPTY, NEVER, UNKNOWN, alternativesOf, is, object, union, type Plain } from './plain.js';
import type { Scope } from './scope.js';

/** What it takes to turn the shapes of one direction into types. */
export interface Reading {
  spec: Spec;
  scope: Scope;
  shapes: Shapes;
  /** The named type that a `$ref` stands for. */
  refer(use: Pick<ShapeObject, '$ref' | '$variant'>): Plain;
}

/** Where a shape stands. */
export interface Setting {
  /** The shapes around it that apply to the same value, outermost first. */
  around: ShapeObject[];
  /** Gives another type to a property of the value, or with no name, to its undeclared properties. */
  retype?: (name: string | undefined, shape: Shape) => Plain | undefined;
}

/** The type of the values that a shape accepts. */
export function typeOf(reading: Reading, shape: Shape, setting: Setting = { around: [] }): Plain {
  if (typeof shape === 'boolean') return shape ? UNKNOWN : NEVER;
  const flat = withConversion(reading, shape);
  if (flat) return ownType(reading, flat, setting);

  const inside = { ...setting, around: [...setting.around, shape] };
  const typeInside = (sub: Shape): Plain => typeOf(reading, sub, inside);
  const parts: [Shape, Plain][] = [];
  if (shape.$ref !== undefined)
    parts.push([reading.shapes.target(shape), referenceType(reading, shape, inside)]);
  for (const part of shape.allOf ?? []) parts.push([part, typeInside(part)]);
  for (const anyOf of [shape.anyOf, shape.oneOf]) {
    if (anyOf?.length) parts.push([{ anyOf }, union(anyOf.map(typeInside))]);
  }
  if (shape.$choice) parts.push([{ $choice: shape.$choice }, choiceType(reading, shape.$choice, inside)]);

  const own = ownType(reading, shape, setting);
  if (parts.length === 0) return own;
  const types = parts.map(([, type]) => type);
  const whole = (core: Plain): Plain =>
    intersection(shape.$choice || !(shape.$ref ?? shape.allOf) ? [core, ...types] : [...types, core]);

  // A part with `properties` and no `type` is typed as an object, yet has nothing against null or a string.
  const scalars = alternativesOf(own).filter((type) => kindsOf(type)?.every(isScalar));
  if (scalars.length === 0 || scalars.length === alternativesOf(own).length) return whole(own);
  const strict = parts.filter(([part]) => statesType(reading.shapes, part)).map(([, type]) => type);
  if (strict.length === parts.length) return whole(own);
  const structured = alternativesOf(own).filter((type) => !scalars.includes(type));
  return union([whole(union(structured)), intersection([union(scalars), ...strict])]);
}

/** What a shape says about itself to a reader. */
export function docOf(shape: Shape): Doc {
  if (typeof shape === 'boolean') return {};
  return { text: [shape.description ?? shape.title], default: shape.default, deprecated: shape.deprecated };
}

/** Some shapes and all that they take in through `$ref` and `allOf`. */
export function conjunctsOf(shapes: Shapes, roots: Shape[]): ShapeObject[] {
  const found = new Set<Shape>(roots);
  for (const shape of found) {
    if (typeof shape === 'object')
      for (const part of [shapes.target(shape), ...(shape.allOf ?? [])]) found.add(part);
  }
  return [...found].filter((shape) => typeof shape === 'object');
}

function referenceType(reading: Reading, shape: ShapeObject, inside: Setting): Plain {
  const { retype, around } = inside;
  if (!retype) return reading.refer(shape);
  const target = reading.shapes.target(shape);
  if (around.includes(target as ShapeObject)) return UNKNOWN;
  const changes = new Outline(reading.shapes, target).parts.some(
    ({ properties = {}, additionalProperties = false }) =>
      Object.entries(properties).some(([name, sub]) => retype(name, sub)) ||
      retype(undefined, additionalProperties),
  );
  return changes ? typeOf(reading, target, inside) : reading.refer(shape);
}

function choiceType(reading: Reading, { propertyName, branches, fallback }: Choice, inside: Setting): Plain {
  const types = branches.map(({ values, shape }) => {
    const type = typeOf(reading, shape, inside);
    if (values.length === 0) return NEVER;
    if (pins(reading.shapes, shape, propertyName, values)) return type;
    const selector = union(values.map((value) => valueType(value)));
    return intersection([type, object([{ name: propertyName, type: selector, required: true }])]);
  });
  if (fallback === undefined) return union(types);
  // `unknown` would swallow the branches, and with them the properties that an object literal may have.
  const otherwise = typeOf(reading, fallback, inside);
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

/** One shape for a converted value that several describe, because `bigint & number` is `never`. */
function withConversion(reading: Reading, shape: ShapeObject): ShapeObject | undefined {
  const { spec, shapes } = reading;
  if ((spec.int64 !== 'bigint' && spec.dateTime !== 'date') || !(shape.$ref ?? shape.allOf)) return undefined;
  const speaks = (part: ShapeObject): boolean =>
    (part.type ?? part.format ?? part.enum ?? part.const) !== undefined;
  const parts = conjunctsOf(shapes, [shape]).filter(speaks);
  const format = parts.find((part) => conversionOf(spec, part.format))?.format;
  if (format === undefined || parts.length < 2) return undefined;
  const { types } = new Outline(shapes, shape);
  if (!types || types.has('object') || types.has('array')) return undefined;
  const listing = parts.find((part) => 'const' in part) ?? parts.find((part) => part.enum);
  return { type: [...types], format, enum: listing && ('const' in listing ? [listing.const] : listing.enum) };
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
