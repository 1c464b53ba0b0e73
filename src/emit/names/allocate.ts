import { isObject } from '../../spec/index.js';

/** The names given in one scope, by what they were given to. */
export type GivenNames = Record<string, string>;

/** Every name that a sync gave. Plain JSON: handed to the next sync, it keeps them as they are. */
export interface Names {
  operations: GivenNames;
  methods: GivenNames;
  files: GivenNames;
  types: GivenNames;
}

/** Something that needs a name. */
export interface Wish {
  wanted: string;
  /** Taken if `wanted` is not free, before numbers are tried. */
  otherwise?: string;
  /** What it is. With `wanted` and `place`, this tells it from everything else. */
  owner: string;
  /** Where it stands. It keeps its name when only this changes. */
  place?: string;
  /** Names need differ only within one scope. */
  scope?: string;
  /** Lower ranks choose first. Rank 0 chooses even before those that had the name last time. */
  rank: number;
  /** Filled in by `allocate`. */
  name: string;
}

/** Gives each wish a name of its own. The result does not depend on their order. */
export function allocate(wishes: Wish[], previous: GivenNames | undefined, separator = ''): GivenNames {
  const entries = wishes
    .map((wish) => ({ wish, key: keyOf(wish) }))
    .sort((a, b) => a.wish.rank - b.wish.rank || compare(a.key, b.key));
  const taken = new Set<string>();
  const give = (wish: Wish, name: string | undefined): void => {
    if (wish.name !== '' || name === undefined || taken.has(`${wish.scope} ${name}`)) return;
    taken.add(`${wish.scope} ${name}`);
    wish.name = name;
  };

  const before = new Map(Object.entries(isObject(previous) ? previous : {}));
  for (const { wish } of entries) if (wish.rank === 0) give(wish, wish.wanted);
  for (const { wish, key } of entries) {
    give(wish, ifStillFits(wish, before.get(key)));
    before.delete(key);
  }
  const moved = new Map([...before].map(([key, name]) => [withoutPlace(key), name]));
  for (const { wish, key } of entries) give(wish, ifStillFits(wish, moved.get(withoutPlace(key))));
  for (const { wish } of entries) give(wish, wish.wanted);

  const numbers = new Map<string, number>();
  for (const { wish } of entries) {
    give(wish, wish.otherwise);
    const counter = `${wish.scope} ${wish.wanted}`;
    while (wish.name === '') {
      const number = (numbers.get(counter) ?? 1) + 1;
      numbers.set(counter, number);
      give(wish, `${wish.wanted}${separator || (/\d$/.test(wish.wanted) ? '_' : '')}${number}`);
    }
  }
  const remembered = entries.filter(({ wish }) => wish.rank > 0).sort((a, b) => compare(a.key, b.key));
  return Object.fromEntries(remembered.map(({ wish, key }) => [key, wish.name]));
}

/** Orders texts the same way in every locale. */
export function compare(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function keyOf({ scope, wanted, owner, place }: Wish): string {
  const name = scope === undefined ? wanted : `${scope}.${wanted}`;
  return `${name} for ${encodeAt(owner)}${place === undefined ? '' : ` @ ${place}`}`;
}

function encodeAt(text: string): string {
  return text.replace(/[%@]/g, encodeURIComponent);
}

function withoutPlace(key: string): string {
  return key.replace(/ @ .*/s, '');
}

// The manifest can be edited, so a name from it counts only if it could have been given here.
function ifStillFits({ wanted, otherwise }: Wish, name: unknown): string | undefined {
  if (typeof name !== 'string') return undefined;
  const fits =
    name === otherwise || (name.startsWith(wanted) && /^(?:[-_]?\d{1,9})?$/.test(name.slice(wanted.length)));
  return fits ? name : undefined;
}
