import { pointerStep, type Shape, type ShapeObject } from '../spec/index.js';
import { applicableTo, shapesOfChild, type BranchPicker } from './applicable.js';
import type { Validators } from './validators.js';

/** What becomes of the properties of a request's body that its schema does not declare. */
export type Undeclared = 'keep' | 'drop' | 'refuse';

/**
 * Visits the properties of a valid value that its shapes do not declare, by `allOf` or by a branch that the value
 * matches. An object whose schemas say nothing of properties is free-form, and has none.
 */
export function forEachUndeclared(
  validators: Validators,
  shapes: readonly Shape[],
  value: unknown,
  visit: (object: Record<string, unknown>, key: string, pointer: string) => void,
  pointer = '',
): void {
  if (typeof value !== 'object' || value === null || shapes.length === 0) return;
  const parts = applicableTo(validators, shapes, value);
  const descend = (subs: Shape[], child: unknown, key: string | number): void => {
    if (typeof child === 'object')
      forEachUndeclared(validators, subs, child, visit, pointer + pointerStep(key));
  };
  if (Array.isArray(value))
    return value.forEach((item, index) => descend(shapesOfChild(parts, index), item, index));
  const object = value as Record<string, unknown>;
  const found: string[] = [];
  for (const key of Object.keys(object)) {
    const subs = shapesOfChild(parts, key);
    if (subs.length > 0) descend(subs, object[key], key);
    else if (!parts.some((part) => asksFor(part, key))) found.push(key);
  }
  if (found.length === 0 || isFreeForm(validators, shapes, object)) return;
  for (const key of found) visit(object, key, pointer + pointerStep(key));
}

/** Whether a shape lists properties, so that an object of that shape is not free-form. */
export function describesProperties(part: ShapeObject): boolean {
  return (
    Object.keys(part.properties ?? {}).length > 0 || (part.$hidden ?? part.patternProperties) !== undefined
  );
}

/** Whether there is a reading of the shapes that takes an object as it is. One free-form branch that matches is enough. */
function isFreeForm(validators: Validators, shapes: readonly Shape[], object: object): boolean {
  const pick: BranchPicker = (branches) => {
    const matched = branches.filter((branch) => validators.matches(branch, object));
    const free = matched.filter(
      (branch) => !applicableTo(validators, branch, object).some(describesProperties),
    );
    return free.length > 0 ? free : matched;
  };
  return !applicableTo(validators, shapes, object, false, pick).some(describesProperties);
}

/** Whether a shape names a property without giving it a schema. */
function asksFor({ required = [], dependentRequired, $choice }: ShapeObject, key: string): boolean {
  if (required.includes(key) || $choice?.propertyName === key) return true;
  return Object.entries(dependentRequired ?? {}).some(
    ([trigger, names]) => trigger === key || names.includes(key),
  );
}
