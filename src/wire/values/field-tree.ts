import type { Outline } from '../../spec/index.js';
import { pastLimit, type Limits } from '../limits.js';
import { JSON_MARK, outlineAt } from './field-names.js';
import { JsonText, Malformed, valueOf, type Fields, type Raw, type RawObject } from './fields.js';

/** A field, and the keys from the value that it belongs to down to its own place. */
export type OwnedField = readonly [name: string, keys: readonly string[]];

/**
 * Puts fields together as one value. Indexes stay keys of a map, so `a[999999999]` costs no more than `a[0]`.
 * `read` gives what one field holds.
 */
export function treeOf(
  fields: Fields,
  owned: readonly OwnedField[],
  limits: Limits,
  read: (field: OwnedField) => Raw,
): Raw | undefined {
  const root: RawObject = new Map();
  const unnumbered = new Map<string, OwnedField[]>();
  for (const field of owned) {
    const keys = field[1];
    if (keys.length >= limits.depth) throw pastLimit(400, 'A value is nested too deeply', limits, 'depth');
    const next = keys.indexOf('');
    if (next < 0 || next === keys.length - 1) put(root, keys, read(field));
    else {
      const list = JSON.stringify(keys.slice(0, next));
      if (!unnumbered.get(list)?.push(field)) unnumbered.set(list, [field]);
    }
  }
  for (const members of unnumbered.values()) {
    const indexes = itemIndexes(fields, members);
    for (const field of members) {
      const [name, keys] = field;
      for (const [nth, value] of [read(field)].flat().entries())
        put(root, keys.with(keys.indexOf(''), String(indexes.get(name)?.[nth] ?? nth)), value);
    }
  }
  return root.get('');
}

/** What a field holds. With no `=`, a boolean such as `?verbose` is true, and `?tags[]` is an empty list. */
export function fieldValue(fields: Fields, [name, keys]: OwnedField, outline: Outline): Raw {
  const value = valueOf(fields, name) as Raw;
  if (typeof value === 'string' && outline.types && keys.length === 0 && name.endsWith(JSON_MARK))
    return new JsonText(value);
  if (value !== '' || !fields.bare?.has(name)) return value;
  if (keys.at(-1) === '' || name.endsWith('[]')) return [];
  const own = outlineAt(outline, keys);
  return own.has('boolean') && !own.has('string') && !own.has('null') ? 'true' : value;
}

/**
 * Which item each value of `a[][b]` and `a[][c]` goes to. Where the names are sent equally often, the nth value goes
 * to the nth item. Otherwise a name that comes again starts the next item, as in Rails.
 */
function itemIndexes(fields: Fields, members: readonly OwnedField[]): Map<string, number[]> {
  const lists = new Set(members.filter(([, keys]) => keys.at(-1) === '').map(([name]) => name));
  const counts = new Set(members.map(([name]) => fields.values.get(name)?.length));
  if (counts.size === 1 && lists.size === 0) return new Map();
  if (!fields.order) throw new Malformed('must give each item an index');
  const indexes = new Map(members.map(([name]): [string, number[]] => [name, []]));
  let index = 0;
  for (const name of fields.order) {
    const own = indexes.get(name);
    if (own?.at(-1) === index && !lists.has(name)) index++;
    own?.push(index);
  }
  return indexes;
}

function put(root: RawObject, keys: readonly string[], value: Raw): void {
  const isList = keys.at(-1) === '';
  const path = ['', ...(isList ? keys.slice(0, -1) : keys).map((key) => key || '0')];
  let node = root;
  for (const key of path.slice(0, -1)) {
    const child = node.get(key) ?? new Map<string, Raw>();
    if (!(child instanceof Map)) throw new Malformed('must not give one name both a value and members');
    node.set(key, child);
    node = child;
  }
  const key = path.at(-1) as string;
  const held = node.get(key);
  if (held instanceof Map) throw new Malformed('must not give one name both a value and members');
  node.set(key, held === undefined && !isList ? value : [held ?? [], value].flat());
}
