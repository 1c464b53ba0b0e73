import { compilePattern } from '../spec/index.js';
import type { Variant } from './variants.js';

/** For each type, its bounds: the keyword for the least, the keyword for the most, and what they count. */
const SIZES = {
  string: ['minLength', 'maxLength', 'characters'],
  array: ['minItems', 'maxItems', 'items'],
  object: ['minProperties', 'maxProperties', 'properties'],
} as const;

/** Formats that describe a value without ruling any out. */
const OPEN_FORMATS = ['password', 'binary', 'double', 'float', 'int64'];

/** The limits of `now` that rule out some value of `old`, in words. Listed values and properties aside. */
export function tighterConstraints(old: Variant, now: Variant): string[] {
  const found: string[] = [];
  const listed = old.values?.map((text): unknown => JSON.parse(text));
  const added = <T>(keyword: string): T[] =>
    stated<T>(now, keyword).filter((value) => !stated(old, keyword).includes(value));

  if (old.type === 'integer' || old.type === 'number') {
    for (const sign of [1, -1] as const) {
      const [was, is] = [
        boundOf(old, sign, old.type === 'integer'),
        boundOf(now, sign, old.type === 'integer'),
      ];
      if (is.value > was.value || (is.value === was.value && is.open && !was.open)) found.push(is.words);
    }
    const steps = (listed as number[] | undefined) ?? stated<number>(old, 'multipleOf');
    for (const step of added<number>('multipleOf')) {
      const divides = (value: number): boolean => Math.abs(value / step - Math.round(value / step)) < 1e-9;
      const met = listed
        ? steps.every(divides)
        : [...steps, ...(old.type === 'integer' ? [1] : [])].some(divides);
      if (!met) found.push(`must now be a multiple of ${step}`);
    }
  }
  if (old.type === 'string' || old.type === 'array' || old.type === 'object') {
    const [least, most, unit] = SIZES[old.type];
    const sizes = listed?.map(
      (value) => (typeof value === 'string' ? [...value] : Object.keys(value as object)).length,
    );
    const min = (variant: Variant): number => Math.max(0, ...stated<number>(variant, least));
    const max = (variant: Variant): number => Math.min(...stated<number>(variant, most));
    if (min(now) > (sizes ? Math.min(...sizes) : min(old)))
      found.push(`must now have at least ${min(now)} ${unit}`);
    if (max(now) < (sizes ? Math.max(...sizes) : max(old)))
      found.push(`must now have at most ${max(now)} ${unit}`);
  }
  for (const pattern of old.type === 'string' ? added<string>('pattern') : []) {
    if (!listed?.every((value) => compilePattern(pattern).test(value as string)))
      found.push(`must now match ${pattern}`);
  }
  for (const format of listed || old.type === 'null' ? [] : added<string>('format')) {
    if (!OPEN_FORMATS.includes(format)) found.push(`must now have the format ${format}`);
  }
  if (old.type === 'array' && added('uniqueItems').includes(true)) found.push('must now have unique items');
  return found;
}

/** Each value that the parts of a variant give to a keyword. */
export function stated<T>({ parts }: Variant, keyword: string): T[] {
  return parts.map((part) => part[keyword] as T | undefined).filter((value) => value !== undefined);
}

/** The lower bound of a number, or with sign -1 the upper one, negated: a greater value is always tighter. */
function boundOf(
  variant: Variant,
  sign: 1 | -1,
  whole: boolean,
): { value: number; open: boolean; words: string } {
  const [closedKeyword, openKeyword, closedWords, openWords] =
    sign > 0
      ? ['minimum', 'exclusiveMinimum', 'at least', 'more than']
      : ['maximum', 'exclusiveMaximum', 'at most', 'less than'];
  const tightest = (keyword: string): number =>
    Math.max(...stated<number>(variant, keyword).map((one) => one * sign));
  const listed = variant.values ? Math.min(...variant.values.map((text) => Number(text) * sign)) : -Infinity;
  const closed = Math.max(tightest(closedKeyword), listed);
  const open = tightest(openKeyword) >= closed && tightest(openKeyword) > -Infinity;
  const value = open ? tightest(openKeyword) : closed;
  const words = `must now be ${open ? openWords : closedWords} ${value * sign}`;
  return whole
    ? { value: open ? Math.floor(value) + 1 : Math.ceil(value), open: false, words }
    : { value, open, words };
}
