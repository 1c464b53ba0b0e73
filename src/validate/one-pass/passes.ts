import { compilePattern, type Shape, type ShapeObject } from '../../spec/index.js';
import type { Pass, PassCode } from '../code.js';
import { codePointsIn } from '../interpreter.js';
import { formatOf } from '../lower.js';
import type { Validators } from '../validators.js';
import { multipleOfCheck, uniqueItemsCheck } from '../value-checks.js';
import { isPlain, JSON_BUFFER, jsonWrittenBy } from './json-buffer.js';

/** What generated code calls, besides what depends on an API. Part of the format of generated code. */
const KIT = {
  ...JSON_BUFFER,
  compilePattern,
  length: codePointsIn,
  multipleOf: multipleOfCheck,
  isPlain: (prototype: unknown): boolean => prototype === Object.prototype || prototype === null,
  // Objects might become equal by being stripped.
  isUnique: (items: unknown[]): boolean =>
    items.every((item) => typeof item === 'string' || typeof item === 'number') && !uniqueItemsCheck(items),
  fromDate: (value: unknown): unknown => (value instanceof Date ? (value.toJSON() ?? value) : value),
  fromBigint: (value: unknown): unknown =>
    typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value,
};

/**
 * The fast path of one direction: code that goes over a value once. It only ever vouches for a value. Whatever it
 * does not vouch for takes the detailed path, which gives the verdict, the warnings and the messages.
 */
export class Passes {
  readonly #loaded = new Map<number, Pass>();
  readonly #kit;

  constructor(
    private readonly validators: Validators,
    private readonly code: PassCode | undefined,
  ) {
    const kit = (this.#kit = {
      ...KIT,
      strips: false,
      /** Whether values need not be checked. */
      trusts: false,
      /** Whether a property can be left out. A function may be a `toJSON`, and a promise must be seen to. */
      drops: (value: unknown): boolean =>
        kit.strips && (Object(value) !== value || value instanceof Date || isPlain(value)),
      format: (shape: ShapeObject) => formatOf(validators, shape),
      load: (index: number): Pass => {
        if (!this.#loaded.has(index)) this.#loaded.set(index, code?.at(index)(kit as never) as Pass);
        return this.#loaded.get(index) as Pass;
      },
    });
  }

  /** A function that says whether a value is sure to be valid, and to have nothing undeclared. */
  checkOf(shape: Shape): (value: unknown) => boolean {
    let pass: Pass | undefined;
    return (value) => !isPolluted() && (pass ??= this.#rootOf(shape))(value, 0);
  }

  /** A function that gives the JSON of a valid value, stripped if that is asked for. */
  writerOf(shape: Shape, checks: boolean, strips: boolean): (value: unknown) => string | undefined {
    const kit = this.#kit;
    const check = this.checkOf(shape);
    const write = (value: unknown): boolean => {
      kit.strips = strips;
      // What is stripped depends on the branches that a value fits.
      kit.trusts = !checks && !strips;
      return check(value);
    };
    return (value) => jsonWrittenBy(write, value);
  }

  #rootOf(shape: Shape): Pass {
    const names = Object.keys(this.validators.options.keywords ?? {});
    const hasKeyword =
      names.length > 0 && this.validators.reaches(shape, (part) => names.some((name) => name in part));
    const index = hasKeyword ? undefined : this.code?.rootOf(shape);
    return index === undefined ? () => false : this.#kit.load(index);
  }
}

/** Whether `for…in` would list something that every object inherits. */
function isPolluted(): boolean {
  for (const key in Object.prototype) if (key) return true;
  return false;
}
