import { getOwn, isObject, mapValues, Outline, valueAt, type Shape } from '../../spec/index.js';
import type { Validators } from '../../validate/index.js';

// Each try validates the whole value, so a large body that does not fit must not get one for each of its keys.
const MOST_TRIES = 400;

/** A valid value that takes only the changes which keep it valid. It never alters an object that it was given. */
export class ValidatedValue {
  readonly outline: Outline;
  #tries = 0;

  constructor(
    private readonly validators: Validators,
    private readonly shape: Shape,
    public value: unknown,
  ) {
    this.outline = new Outline(validators.shapes, shape);
  }

  at(keys: readonly string[]): unknown {
    return valueAt(this.value, keys);
  }

  /** Puts a value under some keys, if the whole still fits. */
  set(keys: readonly string[], value: unknown): boolean {
    const next = withValue(this.value, keys, value);
    if (!this.validators.matches(this.shape, withoutBigints(next))) return false;
    this.value = next;
    return true;
  }

  /** Sets a string or a number, in whichever of the two types fits. */
  setScalar(keys: readonly string[], value: unknown): boolean {
    const text = String(value);
    const number = Number.isFinite(Number(text)) && text === String(Number(text)) ? [Number(text)] : [];
    const forms = [...new Set([value, text, ...number])];
    // Where the schema allows anything, the sample shows what is meant.
    const usual = typeof this.at(keys);
    forms.sort((a, b) => Number(typeof b === usual) - Number(typeof a === usual));
    return forms.some((form) => this.set(keys, form));
  }

  /** Lays fields over the object under some keys: those that the schema knows, and that fit. */
  merge(keys: readonly string[], fields: unknown): void {
    const outline = this.outline.at(keys);
    const [current, known] = [this.at(keys), declaredIn(outline, fields)];
    if (!isObject(current) || !isObject(known) || this.set(keys, merged(current, known, outline))) return;
    for (const [name, value] of Object.entries(known)) {
      if (++this.#tries > MOST_TRIES) return;
      const [path, sample] = [[...keys, name], getOwn(current, name)];
      if (this.set(path, merged(sample, value, outline.property(name))) || this.set(path, value)) continue;
      if (!Array.isArray(value)) this.merge(path, value);
      // The items of a response often need more than a request gives, such as an id.
      else if (Array.isArray(sample))
        this.set(
          path,
          value.map((item) => merged(sample[0], item)),
        );
    }
  }
}

/** One value over another. Objects merge, except that a free-form one is replaced. */
export function merged(under: unknown, over: unknown, outline?: Outline): unknown {
  if (!isObject(under) || !isObject(over)) return over;
  const child = (name: string, value: unknown): unknown => {
    const inner = outline?.property(name);
    return inner?.names.size === 0 ? value : merged(getOwn(under, name), value, inner);
  };
  return { ...under, ...mapValues(over, (value, name) => child(name, value)) };
}

/** A value without the properties that fail a test, at any depth. */
export function pruned(
  outline: Outline,
  value: unknown,
  keeps: (outline: Outline, name: string) => boolean,
): unknown {
  if (Array.isArray(value)) return value.map((item, index) => pruned(outline.item(index), item, keeps));
  if (!isObject(value)) return value;
  const kept = Object.entries(value).filter(([name]) => keeps(outline, name));
  return Object.fromEntries(kept.map(([name, item]) => [name, pruned(outline.property(name), item, keeps)]));
}

/** Whether a property may be in a response: no branch makes it `writeOnly`. */
export function isShown(outline: Outline, name: string): boolean {
  return !outline.parts.some((part) => part.$hidden?.includes(name));
}

function declaredIn(outline: Outline, value: unknown): unknown {
  return pruned(outline, value, (one, name) => (one.names.has(name) || one.open) && isShown(one, name));
}

function withValue(root: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  const object = isObject(root) ? root : {};
  const entries = Object.entries({ ...object, [key]: withValue(getOwn(object, key), rest, value) });
  return Object.fromEntries(entries.filter(([, one]) => one !== undefined));
}

/** Validators know only numbers. */
export function withoutBigints(value: unknown): unknown {
  if (typeof value === 'bigint') return Number(value);
  if (Array.isArray(value)) return value.map(withoutBigints);
  return isObject(value) ? mapValues(value, withoutBigints) : value;
}
