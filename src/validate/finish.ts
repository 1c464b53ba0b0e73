import { getOwn, isObject, Outline, setOwn, type Shape, type ShapeObject, type Spec } from '../spec/index.js';
import { applicableTo, shapesOfChild } from './applicable.js';
import { toDate } from './date-time.js';
import type { Validators } from './validators.js';

type Conversions = Pick<Spec, 'int64' | 'dateTime'>;

/**
 * Makes the step from a valid value to what the handler gets: `readOnly` properties dropped, defaults
 * added, `bigint` and `Date` made. It runs after validation, so that it never changes a verdict.
 * Gives `undefined` where a shape needs none of this.
 */
export function createFinisher(
  validators: Validators,
  { int64, dateTime }: Conversions,
): (shape: Shape, withDefaults?: boolean) => ((value: unknown) => unknown) | undefined {
  const isBigint = (part: ShapeObject): boolean => int64 === 'bigint' && part.format === 'int64';
  const isDate = (part: ShapeObject): boolean => dateTime === 'date' && part.format === 'date-time';
  const defaultsOf = memoized((part): [string, unknown][] =>
    Object.entries(part.properties ?? {})
      .map(([name, sub]): [string, unknown] => [name, new Outline(validators.shapes, sub).default])
      .filter(
        ([name, value]) => value !== undefined && validators.matches(part.properties?.[name] ?? true, value),
      ),
  );
  const hasWork = memoized((shape) =>
    validators.reaches(
      shape,
      (part) => part.$hidden !== undefined || isBigint(part) || isDate(part) || defaultsOf(part).length > 0,
    ),
  );
  const needed = (shape: Shape): boolean => typeof shape === 'object' && hasWork(shape);

  const finish = (shapes: readonly Shape[], value: unknown, withDefaults: boolean): unknown => {
    if (!shapes.some(needed)) return value;
    const parts = applicableTo(validators, shapes, value);
    if (Array.isArray(value))
      return value.map((item, index) => finish(shapesOfChild(parts, index), item, withDefaults));
    if (typeof value === 'string') return parts.some(isDate) ? toDate(value) : value;
    if (!isObject(value))
      return Number.isInteger(value) && parts.some(isBigint) ? BigInt(value as number) : value;

    for (const part of parts) for (const name of part.$hidden ?? []) delete value[name];
    for (const key of Object.keys(value))
      setOwn(value, key, finish(shapesOfChild(parts, key), value[key], withDefaults));
    for (const [name, fallback] of withDefaults ? parts.flatMap(defaultsOf) : []) {
      if (Object.hasOwn(value, name) || parts.some((part) => part.$hidden?.includes(name))) continue;
      // One schema's default may be outside what another allows.
      if (!parts.every((part) => validators.matches(getOwn(part.properties, name) ?? true, fallback)))
        continue;
      const subs = shapesOfChild(parts, name);
      // A default gets no defaults of its own: in a recursive schema that would never end.
      setOwn(
        value,
        name,
        finish(subs, typeof fallback === 'object' ? structuredClone(fallback) : fallback, false),
      );
    }
    return value;
  };
  return (shape, withDefaults = true) =>
    needed(shape) ? (value) => finish([shape], value, withDefaults) : undefined;
}

function memoized<T>(compute: (shape: ShapeObject) => T): (shape: ShapeObject) => T {
  const known = new WeakMap<ShapeObject, T>();
  return (shape) => {
    if (!known.has(shape)) known.set(shape, compute(shape));
    return known.get(shape) as T;
  };
}
