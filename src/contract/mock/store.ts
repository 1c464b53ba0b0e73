import { toJson } from '../../wire/index.js';

/** What is remembered of one resource. */
export interface StoredInstance {
  id: unknown;
  /** Whether it belongs in lists: it was created here, and not just changed. */
  created: boolean;
  deleted?: boolean;
  /** Its fields in the last answer about it. */
  shown?: unknown;
  /** All that was sent for it. A response may have room for more than the last one had. */
  sent?: unknown;
  /** Optional properties that it is known not to have, whatever a sample shows. */
  lacks?: string[];
}

const MOST_INSTANCES = 10_000;
const MOST_CHARACTERS = 16_000_000;

/** Resources by collection and id. When it is full, it forgets those that were written longest ago. */
export class Store {
  readonly #collections = new Map<string, Map<string, StoredInstance>>();
  readonly #ages = new Map<StoredInstance, { collection: string; size: number }>();
  #size = 0;

  get(collection: string, id: unknown): StoredInstance | undefined {
    return this.#collections.get(collection)?.get(String(id));
  }

  /** The resources of a collection, the first created first. */
  all(collection: string): StoredInstance[] {
    return [...(this.#collections.get(collection)?.values() ?? [])];
  }

  put(collection: string, instance: StoredInstance): void {
    const instances = this.#collections.get(collection) ?? new Map<string, StoredInstance>();
    this.#release(instances.get(String(instance.id)));
    this.#collections.set(collection, instances.set(String(instance.id), instance));
    const size = collection.length + toJson(instance).length;
    this.#ages.set(instance, { collection, size });
    this.#size += size;
    for (const [oldest, age] of this.#ages) {
      if (this.#ages.size <= MOST_INSTANCES && this.#size <= MOST_CHARACTERS) break;
      this.#release(oldest);
      const rest = this.#collections.get(age.collection);
      if (rest?.delete(String(oldest.id)) && rest.size === 0) this.#collections.delete(age.collection);
    }
  }

  #release(instance: StoredInstance | undefined): void {
    if (!instance) return;
    this.#size -= this.#ages.get(instance)?.size ?? 0;
    this.#ages.delete(instance);
  }
}
