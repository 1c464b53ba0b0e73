import fc from 'fast-check';

const BATCH = 64;
const NUMBERS = fc.noBias(fc.nat());

/** A stream of choices that depends on its key alone, and so not on what was asked of any other. */
export class Random {
  #seed = 0x811c9dc5;
  #ready: number[] = [];

  constructor(...key: unknown[]) {
    for (const byte of new TextEncoder().encode(JSON.stringify(key)))
      this.#seed = Math.imul(this.#seed ^ byte, 0x01000193);
  }

  /** A whole number from `least` to `most`. */
  between(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  /** A number from 0 to just under 1. */
  fraction(): number {
    return this.#next() / 2 ** 31;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)] as T;
  }

  /** The same items, from a random one round to the one before it. */
  rotated<T>(items: readonly T[]): T[] {
    const start = this.between(0, items.length - 1);
    return [...items.slice(start), ...items.slice(0, start)];
  }

  draw<T>(arbitrary: fc.Arbitrary<T>, count = 1): T[] {
    return fc.sample(fc.noBias(arbitrary), { seed: this.#next(), numRuns: count });
  }

  #next(): number {
    if (this.#ready.length === 0) {
      this.#ready = fc.sample(NUMBERS, { seed: this.#seed, numRuns: BATCH + 1 });
      this.#seed = this.#ready.pop() as number;
    }
    return this.#ready.pop() as number;
  }
}
