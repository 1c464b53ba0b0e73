import { refTo, setOwn } from '../../spec/index.js';
import { MAX_DEPTH, Unparsable } from './span.js';

const MAX_REPEATED_VALUES = 1_000_000;

/** A JSON copy of a value that shares no object. An object inside itself becomes a `$ref`. */
export function plainTree(root: unknown): unknown {
  const seen = new Set<object>();
  const ancestors: object[] = [];
  const keys: (string | number)[] = [];
  let repeated = 0;

  const copy = (value: unknown, isRepeat: boolean): unknown => {
    if (isRepeat && ++repeated > MAX_REPEATED_VALUES) {
      throw tooComplex(`Aliases or shared objects expand to more than ${MAX_REPEATED_VALUES} values`);
    }
    if (typeof value === 'bigint') return Number(value);
    if (typeof value === 'function' || typeof value === 'symbol') return undefined;
    if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
    if (typeof value !== 'object' || value === null) return value;
    if ('toJSON' in value && typeof value.toJSON === 'function') return value.toJSON();
    const again = seen.has(value);
    if (again && ancestors.includes(value)) return { $ref: refTo(keys.slice(0, ancestors.indexOf(value))) };
    if (ancestors.length > MAX_DEPTH) throw tooComplex(`The document nests more than ${MAX_DEPTH} deep`);
    if (!again) seen.add(value);
    ancestors.push(value);
    const copyAt = (item: unknown, key: string | number): unknown => {
      keys.push(key);
      const copied = copy(item, again);
      keys.pop();
      return copied;
    };
    const result = Array.isArray(value) ? Array.from(value, (item, at) => copyAt(item, at) ?? null) : {};
    for (const key of Array.isArray(value) ? [] : Object.keys(value)) {
      const item = copyAt((value as Record<string, unknown>)[key], key);
      if (item !== undefined) setOwn<unknown>(result, key, item);
    }
    ancestors.pop();
    return result;
  };
  return copy(root, false);
}

function tooComplex(message: string): Unparsable {
  return new Unparsable({ code: 'too-complex', offset: 0, message, fix: 'Share parts with $ref.' });
}
