import { valueAt } from '../../spec/index.js';
import { pastLimit, type Limits } from '../limits.js';
import { Malformed } from '../values/fields.js';

export type Keys = (string | number)[];

/** A number beyond the integers that a JS number tells apart. `text` is absent where the host parsed it. */
export interface WideNumber {
  keys: Keys;
  text: string | undefined;
}

/** A JSON value, and the places where it may have been rounded. */
export interface Parsed {
  value: unknown;
  wide: readonly WideNumber[];
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Parses JSON, bounds its depth, and keeps the text of each number that may have been rounded. */
export function parseJson(text: string, limits: Pick<Limits, 'depth'>): Parsed {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The engine's message quotes the text, which may hold a secret.
    throw new Malformed('must be valid JSON');
  }
  const parsed = inspect(value, limits);
  if (parsed.wide.length > 0) {
    const texts: unknown = JSON.parse(
      text.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : `"${token}"`)),
    );
    for (const number of parsed.wide) number.text = valueAt(texts, number.keys) as string;
  }
  return parsed;
}

/** The same for a value that is parsed already. */
export function inspect(value: unknown, limits: Pick<Limits, 'depth'>): Parsed {
  const wide: WideNumber[] = [];
  if (hasWide(value, 1, limits)) collectWide(value, [], wide);
  return { value, wide };
}

/** Whether a number is past the last integer that has no equal neighbour. */
export function isWide(value: number): boolean {
  return value > Number.MAX_SAFE_INTEGER || value < Number.MIN_SAFE_INTEGER;
}

function hasWide(value: unknown, depth: number, limits: Pick<Limits, 'depth'>): boolean {
  if (typeof value !== 'object' || value === null) return typeof value === 'number' && isWide(value);
  if (depth > limits.depth) throw pastLimit(400, 'A value is nested too deeply', limits, 'depth');
  let found = false;
  if (Array.isArray(value)) for (const item of value) found = hasWide(item, depth + 1, limits) || found;
  else
    for (const key in value)
      found = hasWide((value as Record<string, unknown>)[key], depth + 1, limits) || found;
  return found;
}

function collectWide(value: unknown, keys: Keys, wide: WideNumber[]): void {
  if (typeof value === 'number' && isWide(value)) wide.push({ keys: [...keys], text: undefined });
  if (typeof value !== 'object' || value === null) return;
  for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    keys.push(key);
    collectWide(item, keys, wide);
    keys.pop();
  }
}
