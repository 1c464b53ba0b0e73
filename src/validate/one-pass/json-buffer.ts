// JSON is written as bytes, which is faster than joining strings. Each value ends in a comma, which `close` takes back.
// Every function gives true, so that generated code can chain them with its conditions.

const FULL = 1 << 16;
const PLAIN_DEPTH = 100;
// The second half is for the names and brackets between two values. Past its end, the view throws.
// Twice `FULL`, written out so that a bundler can see that making it has no effect.
const memory = /* @__PURE__ */ new ArrayBuffer(1 << 17);
const bytes = /* @__PURE__ */ new Uint8Array(memory);
const view = /* @__PURE__ */ new DataView(memory);
const decoder = /* @__PURE__ */ new TextDecoder();
let at = 0;
/** What is written before the bytes. Unset while nothing is being written. */
let written: string | undefined;

/** The JSON that a function writes, unless it gives false. */
export function jsonWrittenBy(write: (value: unknown) => boolean, value: unknown): string | undefined {
  // A getter or a format has started another response.
  if (written !== undefined) return undefined;
  written = '';
  at = 0;
  try {
    return write(value) ? written + decoder.decode(bytes.subarray(0, at - 1)) : undefined;
  } finally {
    written = undefined;
  }
}

/** Writes a value that is JSON already. */
function json(text: string): true {
  if (!encode(text, 0)) {
    written += decoder.decode(bytes.subarray(0, at)) + text;
    at = 0;
  }
  bytes[at++] = 44;
  return true;
}

/** Writes a text as UTF-8, between quotes if `quote` is 1, unless it has no room, or a character that needs an escape or a pair. */
function encode(text: string, quote: 0 | 1): boolean {
  const { length } = text;
  let end = at + quote;
  if (end + 3 * length > FULL) return false;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x80) {
      if (quote && (code < 32 || code === 34 || code === 92)) return false;
      bytes[end++] = code;
      continue;
    }
    if (code >> 11 === 0x1b) return false;
    if (code >= 0x800) bytes[end++] = 0xe0 | (code >> 12);
    bytes[end++] = code < 0x800 ? 0xc0 | (code >> 6) : 0x80 | ((code >> 6) & 63);
    bytes[end++] = 0x80 | (code & 63);
  }
  if (quote) bytes[at] = bytes[end++] = 34;
  at = end;
  return true;
}

/** What generated code writes with. Part of the format of generated code. */
export const JSON_BUFFER = {
  /** A property's name in the form that `name` takes: its length, then its bytes in eights. No eight bytes of UTF-8 are a NaN. */
  nameOf(name: string): number[] {
    const text = new TextEncoder().encode(`${JSON.stringify(name)}:       `);
    const words = [text.length - 7];
    for (let start = 0; start + 8 <= text.length; start += 8)
      words.push(new DataView(text.buffer).getFloat64(start, true));
    return words;
  },
  name(words: readonly number[]): true {
    const start = at;
    for (let index = 1; index < words.length; index++)
      view.setFloat64(start + 8 * index - 8, words[index] as number, true);
    at = start + ((words[0] as number) | 0);
    return true;
  },
  /** A name that the schema does not list. */
  otherName(name: string): true {
    JSON_BUFFER.string(name);
    bytes[at - 1] = 58;
    return true;
  },
  string(text: string): true {
    if (!encode(text, 1)) return json(JSON.stringify(text));
    bytes[at++] = 44;
    return true;
  },
  /** Counts and prices, which most numbers are, get their digits here. */
  number(value: number): true {
    const whole = value | 0;
    const cents = whole === value ? 0 : Math.round((value - whole) * 100) | 0;
    if (value < 0 || at > FULL || (whole !== value && (whole * 100 + cents) / 100 !== value))
      return json(`${value}`);
    let end = at;
    for (let power = 10; power <= whole; power *= 10) end++;
    for (let rest = whole, place = end++; place >= at; rest = (rest / 10) | 0)
      bytes[place--] = 48 + (rest % 10);
    if (cents > 0) {
      bytes[end++] = 46;
      bytes[end++] = 48 + cents / 10;
      if (cents % 10 > 0) bytes[end++] = 48 + (cents % 10);
    }
    bytes[end] = 44;
    at = end + 1;
    return true;
  },
  /** A boolean or null. */
  literal: (value: unknown): true => json(`${value}`),
  any: (value: unknown): boolean => isPlain(value) && json(JSON.stringify(value)),
  open(bracket: number): true {
    if (at > FULL) {
      json('');
      at--;
    }
    view.setUint8(at++, bracket);
    return true;
  },
  close(bracket: number): true {
    if (bytes[at - 1] === 44) at--;
    view.setUint16(at, bracket + (44 << 8), true);
    at += 2;
    return true;
  },
};

/** Whether a value is the same after a trip through JSON, so that the trip can be skipped. */
export function isPlain(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object')
    return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  if (value === null) return true;
  if (depth > PLAIN_DEPTH || (value as { toJSON?: unknown }).toJSON !== undefined) return false;
  if (Array.isArray(value)) {
    for (const item of value) if (!isPlain(item, depth + 1)) return false;
    return true;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  for (const key in value) if (!isPlain((value as Record<string, unknown>)[key], depth + 1)) return false;
  return true;
}
