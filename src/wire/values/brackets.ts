import { pastLimit, type Limits } from '../limits.js';
import { Malformed, type Raw, type RawObject } from './fields.js';

/** The keys of `[a][b][]`, or `undefined` for text of another form. */
export function bracketKeys(text: string): string[] | undefined {
  if (!text.startsWith('[') || !text.endsWith(']')) return undefined;
  const keys = text.slice(1, -1).split('][');
  return keys.some((key) => key.includes('[') || key.includes(']')) ? undefined : keys;
}

/** The keys of a field's name: `a[b][c]` has three, and a name with no brackets one. */
export function fieldKeys(name: string): string[] {
  const open = name.indexOf('[');
  const keys = open > 0 ? bracketKeys(name.slice(open)) : undefined;
  return keys ? [name.slice(0, open), ...keys] : [name];
}

/**
 * Puts a value into a tree. An empty key stands for the next index: the nth value of `a[][b]` goes to `a[n][b]`.
 * Indexes stay keys of a map, so `a[999999999]` costs no more than `a[0]`.
 */
export function putNested(root: RawObject, keys: readonly string[], value: Raw, limits: Limits): void {
  if (keys.length > limits.depth) throw pastLimit(400, 'A value is nested too deeply', limits, 'depth');
  const blank = keys.indexOf('', 1);
  if (blank > 0) {
    const items = Array.isArray(value) ? value : [value];
    const withIndex = (index: number): string[] =>
      keys.map((key, at) => (at > 0 && key === '' ? String(at === blank ? index : 0) : key));
    if (blank === keys.length - 1) put(root, keys.slice(0, -1), items);
    else items.forEach((item, index) => put(root, withIndex(index), item));
  } else put(root, keys, value);
}

function put(root: RawObject, keys: readonly string[], value: Raw): void {
  let node = root;
  for (const key of keys.slice(0, -1)) {
    const child = node.get(key) ?? new Map<string, Raw>();
    if (!(child instanceof Map)) throw new Malformed('must not give one name both a value and members');
    node.set(key, child);
    node = child;
  }
  const key = keys[keys.length - 1] as string;
  const held = node.get(key);
  if (held instanceof Map) throw new Malformed('must not give one name both a value and members');
  node.set(key, held === undefined ? value : [held, value].flat());
}
