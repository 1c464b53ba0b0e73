import { JsonValue } from '../values/json-value.js';

/** JSON text. `JSON.stringify` cannot write a `bigint`, so each goes in as a string behind a mark that no data has. */
export function stringify(value: unknown, bigints: boolean): [text: string, mark?: string] {
  if (!bigints) {
    try {
      return [JSON.stringify(value) ?? 'null'];
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
    }
  }
  let mark: string | undefined;
  const text = JSON.stringify(value, (_, item: unknown) => {
    if (typeof item !== 'bigint') return item;
    return Number.isSafeInteger(Number(item)) ? Number(item) : `${(mark ??= crypto.randomUUID())}${item}`;
  });
  return [text ?? 'null', mark];
}

/** The text with each marked string turned into its digits. */
export function unmarked(text: string, mark: string): string {
  return text.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1');
}

/** A value as JSON text, with `bigint`s written exactly. With `ascii`, it can stand in a header. */
export function toJson(value: unknown, ascii = false): string {
  let [marked, mark] = stringify(value, false);
  if (marked.includes('{}')) {
    const json = new JsonValue(value);
    [marked, mark] = stringify(json.value, false);
    json.requireWhole(marked);
  }
  const text = mark ? unmarked(marked, mark) : marked;
  return ascii ? inAscii(text) : text;
}

/** JSON text that can stand in a header. */
export function inAscii(json: string): string {
  return json.replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
