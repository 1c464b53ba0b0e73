import { isObject } from '../../spec/index.js';
import { keyOf, type GivenNames, type NameRequest } from './allocate.js';

interface Entry extends Pick<NameRequest, 'scope' | 'wanted' | 'owner' | 'location'> {
  key: string;
}

const KEY = /^(?:([^. ]+)\.)?(\S+) for (.*?)(?: @ (.*))?$/s;

/** The names that the last sync gave to operations or to methods. Code has been written against them, so they stay. */
export class EarlierNames {
  readonly #given: GivenNames;
  readonly #byOwner = new Map<string, Entry[]>();
  readonly #byLocation = new Map<string | undefined, Entry>();

  constructor(given: GivenNames | undefined) {
    this.#given = isObject(given) ? given : {};
    for (const key of Object.keys(this.#given)) {
      const [, scope, wanted = '', owner = '', location] = KEY.exec(key) ?? [];
      const entry = { key, scope, wanted, location, owner: owner.replace(/%25|%40/g, decodeURIComponent) };
      if (!this.#byOwner.get(entry.owner)?.push(entry)) this.#byOwner.set(entry.owner, [entry]);
      this.#byLocation.set(location, entry);
    }
  }

  /** Whether an operation has asked for this name before, by the rules of its day. */
  has({ scope, wanted, owner }: Pick<NameRequest, 'scope' | 'wanted' | 'owner'>): boolean {
    return this.#byOwner.get(owner)?.some((one) => one.scope === scope && one.wanted === wanted) ?? false;
  }

  /** The scope that an operation was in, by its route or else by its id. */
  scopeOf({ owner, location }: NameRequest): string | undefined {
    return (this.#byLocation.get(location) ?? (owner === 'route' ? undefined : this.#byOwner.get(owner)?.[0]))
      ?.scope;
  }

  /**
   * The names to start from. A name stays with its route where the route's id has only been renumbered, as springdoc
   * does, or has gone to another route: the code under that name would otherwise answer other requests.
   */
  following(requests: readonly NameRequest[]): GivenNames {
    const names = { ...this.#given };
    const owners = new Set(requests.map(({ owner }) => owner));
    const stem = (id: string): string => id.replace(/_\d+$/, '');
    for (const request of requests) {
      const old = this.#byLocation.get(request.location);
      if (
        !old ||
        old.scope !== request.scope ||
        old.owner === request.owner ||
        old.owner === 'route' ||
        request.isChosen
      )
        continue;
      if (stem(old.owner) !== stem(request.owner) && !owners.has(old.owner)) continue;
      delete names[old.key];
      names[keyOf(request)] = this.#given[old.key] as string;
    }
    return names;
  }
}
