import { mediaParameter } from '../../spec/index.js';
import { Malformed } from '../values/fields.js';

/**
 * Finds the delimiters of a multipart body as its chunks arrive, by Horspool's method. It is linear on any input,
 * since a delimiter has a carriage return only at its start.
 */
export class Delimiters {
  /** Where each one ends. */
  readonly ends: number[] = [];
  readonly length: number;
  readonly #pattern: Uint8Array;
  readonly #skips: Uint8Array;
  #offset = 0;
  // How much of a delimiter the last chunk ended in. The first needs no line break before it.
  #matched = 2;

  constructor(contentType: string) {
    const boundary = mediaParameter(contentType, 'boundary') ?? '';
    if (!/^[ -~]{1,70}$/.test(boundary)) throw new Malformed('must have a boundary in its Content-Type');
    this.#pattern = new TextEncoder().encode(`\r\n--${boundary}`);
    this.length = this.#pattern.length;
    this.#skips = new Uint8Array(256).fill(this.length);
    this.#pattern.subarray(0, -1).forEach((byte, index) => (this.#skips[byte] = this.length - 1 - index));
  }

  /** Looks through the next chunk. It stops once more than `most` have been found in all. */
  scan(chunk: Uint8Array, most: number): void {
    const [pattern, skips, { length }] = [this.#pattern, this.#skips, this];
    let at = -this.#matched;
    this.#matched = 0;
    while (at < chunk.length && this.ends.length <= most) {
      let matched = Math.max(0, -at);
      while (matched < length && chunk[at + matched] === pattern[matched]) matched++;
      if (matched === length) this.ends.push(this.#offset + (at += length));
      else if (at + matched === chunk.length) {
        this.#matched = matched;
        break;
      } else if (at < 0) at = 0;
      else at += at + length <= chunk.length ? (skips[chunk[at + length - 1] as number] as number) : 1;
    }
    this.#offset += chunk.length;
  }
}
