import {
  ignoreRejection,
  isPlainObject,
  isThenable,
  kindOf,
  pointerStep,
  setOwn,
  sourceOfText,
  type Outline,
} from '../../spec/index.js';

const DAY_MILLISECONDS = 86_400_000;
// What `JSON.stringify` writes well enough, though it may have no keys.
const WRITABLE = /^\[object (?:Object|Error|String|Number|Boolean|BigInt|Module)\]$/;

/** The text of a `Date` or of bytes, where a schema asks for a day or for base64. */
export function textFor(value: unknown, { parts }: Outline): string | undefined {
  const sources = parts.map(sourceOfText);
  if (value instanceof Date)
    return sources.includes('date') && !Number.isNaN(value.getTime()) ? dayOf(value) : undefined;
  const encoding = value instanceof Uint8Array && sources.find((source) => source?.startsWith('base64'));
  if (!encoding) return undefined;
  let binary = '';
  for (let at = 0; at < value.length; at += 4096)
    binary += Reflect.apply(String.fromCharCode, undefined, value.subarray(at, at + 4096)) as string;
  const text = btoa(binary);
  return encoding === 'base64' ? text : text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Database drivers give a day as its midnight, some in UTC and some in the process's zone. Any other time is in UTC. */
function dayOf(date: Date): string {
  const isLocal =
    date.getTime() % DAY_MILLISECONDS !== 0 && new Date(date).setHours(0, 0, 0, 0) === date.getTime();
  const utc = new Date(date);
  if (isLocal) utc.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  return utc.toISOString().split('T')[0] as string;
}

/** What `JSON.stringify` sees, and the declared properties that it would miss: a class's getters, an error's `message`. */
function entriesOf(object: object, outline: Outline | undefined): [string, unknown][] {
  const entries = Object.entries(object);
  for (const name of isPlainObject(object) ? [] : (outline?.names ?? [])) {
    if (!(name in object) || name in Object.prototype) continue;
    if (!Object.prototype.propertyIsEnumerable.call(object, name))
      entries.push([name, Reflect.get(object, name)]);
  }
  return entries;
}

/**
 * One pass that makes a value fit for `JSON.stringify`, which would write a `Map`, a `Set` or a promise as `{}`.
 * What cannot be written becomes a mark, since it may yet be stripped: give the final text to `requireWhole`.
 */
export class JsonValue {
  readonly value: unknown;
  /** The first place where JSON will have `null` for an invalid `Date`, `NaN` or an infinity. An index is `*`. */
  nulled: string | undefined;
  readonly #lost = new Map<string, string>();
  readonly #keys: string[] = [];
  readonly #holders: object[] = [];
  /** Whether a `Date` was met that may be a day or an instant, by the branch of a union. */
  #doubted = false;
  #asDays = false;

  constructor(
    value: unknown,
    outline?: Outline,
    private readonly fits?: (outline: Outline, value: unknown) => boolean,
  ) {
    this.value = this.#convert(value, outline);
  }

  /** Throws if a text still has something that could not be written. */
  requireWhole(text: string): void {
    for (const [mark, message] of this.#lost) if (text.includes(mark)) throw new TypeError(message);
  }

  #convert(value: unknown, outline: Outline | undefined): unknown {
    const number = value instanceof Date ? value.getTime() : value;
    if (typeof number === 'number' && !Number.isFinite(number))
      this.nulled ??= this.#pointer().replace(/\/\d+(?=\/|$)/g, '/*');
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Date || value instanceof Uint8Array) {
      const text = outline && textFor(value, outline);
      if (text === undefined)
        return value instanceof Date || !outline?.has('array') ? value : Array.from(value);
      if (!(value instanceof Date) || !outline?.parts.some(({ format }) => format === 'date-time'))
        return text;
      this.#doubted = true;
      return this.#asDays ? text : value;
    }
    if (isThenable(value)) {
      ignoreRejection(value);
      return this.#lose('a promise. Await it');
    }
    const { toJSON } = value as { toJSON?: unknown };
    const own: unknown = typeof toJSON === 'function' ? toJSON.call(value, this.#keys.at(-1) ?? '') : value;
    if (typeof own !== 'object' || own === null || own instanceof Date) return own;
    // It is thrown at once: a graph of rows has too many paths to follow each to its cycle.
    if (this.#holders.includes(own))
      throw new TypeError(
        `In the body, ${JSON.stringify(this.#pointer())} leads back to an object that holds it.`,
      );
    this.#holders.push(own);
    const converted = this.#members(own, outline);
    this.#holders.pop();
    if (
      !this.#doubted ||
      this.#asDays ||
      !outline?.parts.some((part) => part.anyOf ?? part.oneOf ?? part.$choice)
    )
      return converted;
    this.#asDays = this.fits?.(outline, converted) === false;
    const chosen = this.#asDays ? this.#members(own, outline) : converted;
    this.#doubted = this.#asDays = false;
    return chosen;
  }

  #members(value: object, outline: Outline | undefined): unknown {
    const child = (key: string, item: unknown, below: () => Outline | undefined): unknown => {
      if (typeof item === 'number' ? Number.isFinite(item) : typeof item !== 'object' || item === null)
        return item;
      this.#keys.push(key);
      const converted = this.#convert(item, below());
      this.#keys.pop();
      return converted;
    };
    if (Array.isArray(value) || value instanceof Set || (ArrayBuffer.isView(value) && 'length' in value))
      return Array.from(value as Iterable<unknown>, (item, at) =>
        child(String(at), item, () => outline?.item(at)),
      );
    const entries: [unknown, unknown][] = value instanceof Map ? [...value] : entriesOf(value, outline);
    if (Symbol.asyncIterator in value) return this.#lose('a stream, which can only be a whole body');
    if (entries.length === 0 && !(value instanceof Map)) {
      const tag = Object.prototype.toString.call(value);
      return WRITABLE.test(tag)
        ? value
        : this.#lose(`${tag.replace(/^\[object (.*)\]$/, 'an instance of $1')}, which JSON cannot hold`);
    }
    const object: Record<string, unknown> = {};
    for (const [key, item] of entries) {
      if (!['string', 'number', 'bigint', 'boolean'].includes(typeof key))
        return this.#lose(`a Map with ${kindOf(key)} for a key`);
      const name = String(key);
      if (typeof item !== 'function')
        setOwn(
          object,
          name,
          child(name, item, () => outline?.property(name)),
        );
    }
    return value instanceof String ? value : object;
  }

  #pointer(): string {
    return this.#keys.map(pointerStep).join('') || '/';
  }

  #lose(what: string): string {
    const mark = crypto.randomUUID();
    this.#lost.set(mark, `In the body, ${JSON.stringify(this.#pointer())} is ${what}.`);
    return mark;
  }
}
