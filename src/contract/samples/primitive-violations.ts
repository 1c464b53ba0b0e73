import { compilePattern, type ShapeObject } from '../../spec/index.js';
import { formatCheck, integerRange } from '../../validate/index.js';
import { where } from './sequence.js';
import type { ValueGenerator } from './value-generator.js';
import type { Remake, Violation } from './violation.js';

const LOWER = ['minimum', 'exclusiveMinimum'];
const UPPER = ['maximum', 'exclusiveMaximum'];

/** Ways to break the bounds, the step and the format of a number. */
export function* ofNumber(part: ShapeObject, fractional: boolean, remake: Remake): Generator<Violation> {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf, format } = part;
  const type = fractional ? 'number' : 'integer';
  const past = function* (
    bound: number,
    sign: 1 | -1,
    exclusive: boolean,
    without: string[] = [],
  ): Generator<unknown> {
    const edge = exclusive ? bound : fractional ? bound + sign : sign * (Math.floor(sign * bound) + 1);
    if (Math.abs(edge) > Number.MAX_SAFE_INTEGER) return;
    yield edge || 0;
    yield* remake([...(sign > 0 ? UPPER : LOWER), ...without], {
      type,
      [sign > 0 ? 'minimum' : 'maximum']: edge,
    });
  };
  if (minimum !== undefined)
    yield { keyword: 'minimum', broken: `below the minimum of ${minimum}`, values: past(minimum, -1, false) };
  if (maximum !== undefined)
    yield { keyword: 'maximum', broken: `above the maximum of ${maximum}`, values: past(maximum, 1, false) };
  if (exclusiveMinimum !== undefined)
    yield {
      keyword: 'exclusiveMinimum',
      broken: `not above ${exclusiveMinimum}`,
      values: past(exclusiveMinimum, -1, true),
    };
  if (exclusiveMaximum !== undefined)
    yield {
      keyword: 'exclusiveMaximum',
      broken: `not below ${exclusiveMaximum}`,
      values: past(exclusiveMaximum, 1, true),
    };
  if (multipleOf !== undefined) {
    const values = remake(['multipleOf'], { type, ...(fractional && { multipleOf: multipleOf / 2 }) });
    yield { keyword: 'multipleOf', broken: `not a multiple of ${multipleOf}`, values };
  }
  const range = integerRange(format);
  if (range && maximum === undefined && exclusiveMaximum === undefined)
    yield {
      keyword: 'format',
      broken: `too large for ${format}`,
      values: past(Number(range[1]), 1, false, ['format']),
    };
}

/** Ways to break the pattern and the format of a string. */
export function* ofString(
  generator: ValueGenerator,
  { pattern, format }: ShapeObject,
  value: unknown,
  remake: Remake,
): Generator<Violation> {
  const spoiled = function* (keyword: string): Generator<unknown> {
    if (typeof value === 'string') yield* [`!${value.slice(1)}`, `${value.slice(0, -1)}!`, `(${value}`];
    yield* remake([keyword], { type: 'string' });
    yield* ['!', 'a b', '0', ''];
  };
  if (pattern !== undefined) {
    const values = where(spoiled('pattern'), (one) => !compilePattern(pattern).test(one as string));
    yield { keyword: 'pattern', broken: `not a match for the pattern ${pattern}`, values };
    // What gets past a pattern that a server has without its anchors, its case or its counts.
    const text = typeof value === 'string' ? value : '';
    const flipped = text === text.toLowerCase() ? text.toUpperCase() : text.toLowerCase();
    for (const near of text === ''
      ? []
      : [`${text}!`, `!${text}`, flipped, text + text.slice(-1), text.slice(0, -1)])
      if (!compilePattern(pattern).test(near))
        yield { keyword: 'pattern', broken: `not a match for the pattern ${pattern}`, values: [near] };
  }
  if (format !== undefined) {
    const check = formatCheck(
      format,
      generator.validators.options.formats,
      generator.validators.options.patterns,
    );
    const plain = function* (): Generator<unknown> {
      yield `not a ${format}`;
      yield* spoiled('format');
    };
    yield {
      keyword: 'format',
      broken: `not in the format ${format}`,
      values: where(plain(), (one) => check(one) !== undefined),
    };
  }
}
