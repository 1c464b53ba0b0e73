import type { Shape } from '../spec/index.js';
import {
  applicableTo,
  describesProperties,
  shapesDeclaringItem,
  shapesOfChild,
  type BranchPicker,
} from './applicable.js';
import { declaredAmong, nearMiss, warnOfOtherBranch } from './undeclared.js';
import type { Validators } from './validators.js';

/**
 * Deletes from a JSON value the properties that its shapes hide or do not declare.
 * An object whose schema says nothing of properties is free-form, and keeps them all.
 */
export function strip(validators: Validators, shapes: readonly Shape[], value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  const parts = applicableTo(validators, shapes, value, false, pickerOf(validators));
  if (Array.isArray(value)) {
    // `properties` with no `type` takes a list too, such as all the rows of a query in place of one.
    const implied =
      parts.some((part) => part.properties) && !parts.some((part) => part.type ?? part.items) ? shapes : [];
    value.forEach((item, index) =>
      strip(validators, [...shapesDeclaringItem(validators, parts, index, item), ...implied], item),
    );
    return;
  }
  const object = value as Record<string, unknown>;
  const described = parts.some(describesProperties);
  let undeclared: string[] | undefined;
  for (const key of Object.keys(object)) {
    const subs = shapesOfChild(parts, key);
    const listed = parts.some((part) => part.required?.includes(key));
    if (subs.length === 0 && described && !listed) (undeclared ??= []).push(key);
    else if (subs.includes(false) || parts.some((part) => part.$hidden?.includes(key))) delete object[key];
    else strip(validators, subs, object[key]);
  }
  if (!undeclared) return;
  const missed = nearMiss(validators, parts, object, undeclared)?.[0];
  if (missed)
    validators.options.warn?.(
      `A response was stripped of a property that does not fit its branch: ${JSON.stringify(missed.pointer)} ${missed.message}.`,
    );
  else warnOfOtherBranch(validators, parts, object, undeclared);
  for (const key of undeclared) delete object[key];
}

/** A value may match no branch until it is stripped, so of those that it would match, the one that keeps most properties is taken. */
function pickerOf(validators: Validators): BranchPicker {
  return (branches, value) => {
    const matched = branches.filter((branch) => validators.matches(branch, value));
    if (matched.length > 0) return matched;
    if (trying.has(branches) && trying.get(branches) === value) return [];
    const keys = Object.keys(value as object);
    const kept = (branch: Shape): number => declaredAmong(validators, branch, value, keys);
    const fitting = branches
      .toSorted((a, b) => kept(b) - kept(a))
      .find((branch) => {
        const copy = structuredClone(value);
        trying.set(branches, copy);
        strip(validators, [branch], copy);
        return validators.matches(branch, copy);
      });
    trying.delete(branches);
    return fitting === undefined ? [] : [fitting];
  };
}

// Ends the search where a branch leads back to its own union without moving down the value.
const trying = new WeakMap<readonly Shape[], unknown>();
