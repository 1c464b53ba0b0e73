import { Outline, type ShapeObject, type Spec } from '../../spec/index.js';
import { conjunctsOf, type TypeContext } from './type-context.js';

/** The JSON type whose values the runtime converts when they have this format, if there is one. */
export function conversionOf(spec: Spec, format: string | undefined): 'integer' | 'string' | undefined {
  if (format === 'int64' && spec.int64 === 'bigint') return 'integer';
  return format === 'date-time' && spec.dateTime === 'date' ? 'string' : undefined;
}

/** One shape for a converted value that several describe, because `bigint & number` is `never`. */
export function mergedValue({ spec, shapes }: TypeContext, shape: ShapeObject): ShapeObject | undefined {
  if (!mayClash(spec, shape)) return undefined;
  const parts = conjunctsOf(shapes, [shape]).filter(
    (part) => (part.type ?? part.format ?? part.enum ?? part.const) !== undefined,
  );
  const format = parts.find((part) => conversionOf(spec, part.format))?.format;
  if (format === undefined || parts.length < 2) return undefined;
  const { types } = new Outline(shapes, shape);
  if (!types || types.has('object') || types.has('array')) return undefined;
  const listing = parts.find((part) => 'const' in part) ?? parts.find((part) => part.enum);
  return { type: [...types], format, enum: listing && ('const' in listing ? [listing.const] : listing.enum) };
}

function mayClash(spec: Spec, shape: ShapeObject): boolean {
  return (spec.int64 === 'bigint' || spec.dateTime === 'date') && (shape.$ref ?? shape.allOf) !== undefined;
}
