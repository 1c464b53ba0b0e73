import { decimalOf, integerRange } from '../../validate/index.js';
import { numberHint } from './hints.js';
import type { SampleOptions } from './sample-options.js';
import { take } from './sequence.js';
import { boundOf, type ShapeCase } from './shape-cases.js';

/** The least and greatest number that a case allows, or the exclusive bounds, within what a double holds exactly. */
export function rangeOf(parts: ShapeCase): [least: number, most: number] {
  const ranges = parts.map((part) => integerRange(part.format)).filter((range) => range !== undefined);
  const least = Math.max(boundOf(parts, 'minimum'), boundOf(parts, 'exclusiveMinimum'));
  const most = Math.min(boundOf(parts, 'maximum'), boundOf(parts, 'exclusiveMaximum'));
  const safe = Number.MAX_SAFE_INTEGER;
  return [
    Math.max(least, most < -safe ? 2 * most : -safe, ...ranges.map((range) => Number(range[0]))),
    Math.min(most, least > safe ? 2 * least : safe, ...ranges.map((range) => Number(range[1]))),
  ];
}

/** Numbers in range and on the grid of `multipleOf`, the nearest to a target first. */
export function* numbersNear(parts: ShapeCase, integral: boolean, target: number): Generator<number> {
  const [least, most] = rangeOf(parts);
  const [above, below] = [boundOf(parts, 'exclusiveMinimum'), boundOf(parts, 'exclusiveMaximum')];
  const fits = (value: number): boolean => value >= least && value <= most && value > above && value < below;
  const start = Math.min(Math.max(target, least), most);
  const whole = integral || parts.some((part) => integerRange(part.format));
  const divisors = [...parts.flatMap((part) => part.multipleOf ?? []), ...(whole ? [1] : [])];
  if (divisors.length === 0 && fits(start)) yield start;
  const [digits, exponent] = stepOf(divisors.length > 0 ? divisors : [fineStep(most - least)]);
  const index = Math.round(start / Number(`${digits}e${exponent}`));
  if (!Number.isFinite(index)) return;
  for (let distance = 0, found = true; found || distance < 3; distance++) {
    const pair = [distance, -distance].map((offset) =>
      Number(`${(BigInt(index) + BigInt(offset)) * digits}e${exponent}`),
    );
    const inside = [...new Set(pair)].filter(fits);
    yield* inside;
    found = inside.length > 0;
  }
}

/** Numbers that may meet a case. */
export function* numbersFor(parts: ShapeCase, integral: boolean, options: SampleOptions): Generator<number> {
  let target = numberHint(options.name, integral);
  if (options.size === 'random') {
    const [least, most] = rangeOf(parts);
    const reach = options.odd ? options.random.pick([10, 1000, 1e9]) : Math.max(100, Math.abs(target));
    const from = Math.max(least, Math.min(most - reach, options.odd ? -reach : 1));
    const drawn = from + options.random.fraction() * (Math.min(most, from + 2 * reach) - from);
    target = Math.round(drawn * 100) / 100 + 0;
  }
  // NestJS and others give an id the type number.
  if (!integral && /(?:^|[_-])ids?$|[a-z](?:Id|ID)s?$/.test(options.name ?? ''))
    yield* take(numbersNear(parts, true, Math.trunc(target) || 1), 3);
  yield* numbersNear(parts, integral, target || 0);
}

function fineStep(width: number): number {
  return width > 0 && width <= 0.1 ? Number(`1e${Math.floor(Math.log10(width)) - 1}`) : 0.01;
}

/** The least common multiple of decimals, as digits and a power of ten. */
function stepOf(divisors: number[]): [bigint, number] {
  const decimals = divisors.map((divisor) => decimalOf(String(divisor)));
  const exponent = Math.min(...decimals.map(([, power]) => power));
  const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? a : gcd(b, a % b));
  const scaled = decimals.map(([digits, power]) => digits * 10n ** BigInt(power - exponent));
  return [scaled.reduce((a, b) => (a / gcd(a, b)) * b), exponent];
}
