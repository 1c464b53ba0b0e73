import { toJson } from '../../wire/index.js';

/** What is remembered of one thing. */
export interface Thing {
  id: unknown;
  /** Whether it belongs in lists: it was created here, and not just changed. */
  created: boolean;
  deleted?: boolean;
  /** Its fields in the last answer about it. */
  shown?: unknown;
  /** All that was sent for it. A response may have room for more than the last one had. */
  sent?: unknown;
}

const MOST_THINGS = 10_000;
const MOST_CHARACTERS = 16_000_000;

/** Things by collection and id. When it is full, it forgets those that were written longest ago. */
export class Store {
  readonly #collections = new Map<string, Map<string, Thing>>();
  readonly #ages = new Map<Thing, { collection: string; size: number }>();
  #size = 0;

  get(collection: string, id: unknown): Thing | undefined {
    return this.#collections.get(collection)?.get(String(id));
  }

  /** The things of a collection, the first created first. */
  all(collection: string): Thing[] {
    return [...(this.#collections.get(collection)?.values() ?? [])];
  }

  put(collection: string, thing: Thing): void {
    const things = this.#collections.get(collection) ?? new Map<string, Thing>();
    this.#release(things.get(String(thing.id)));
    this.#collections.set(collection, things.set(String(thing.id), thing));
    const size = collection.length + toJson(thing).length;
    this.#ages.set(thing, { collection, size });
    this.#size += size;
    for (const [oldest, age] of this.#ages) {
      if (this.#ages.size <= MOST_THINGS && this.#size <= MOST_CHARACTERS) break;
      this.#release(oldest);
      const rest = this.#collections.get(age.collection);
      if (rest?.delete(String(oldest.id)) && rest.size === 0) this.#collections.delete(age.collection);
    }
  }

  #release(thing: Thing | undefined): void {
    if (!thing) return;
    this.#size -= this.#ages.get(thing)?.size ?? 0;
    this.#ages.delete(thing);
  }
}
