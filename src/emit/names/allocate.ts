import { isObject } from '../../spec/index.js';
import { isIdentifier, methodName } from './identifier.js';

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
export interface NameRequest {
  wanted: string;
  /** Taken if `wanted` is not free, before numbers are tried. */
  otherwise?: string;
  /** What it is. With `wanted` and `location`, this tells it from everything else. */
  owner: string;
  /** Where it stands. It keeps its name when only this changes. */
  location?: string;
  /** Names need differ only within one scope. */
  scope?: string;
  /** Lower ranks choose first. Rank 0 chooses even before those that had the name last time. */
  rank: number;
  /** Whether the document asks for this very name. */
  isChosen?: boolean;
  /** Filled in by `allocate`. */
  name: string;
}

/** Gives each request a name of its own. The result does not depend on their order. */
export function allocate(
  requests: NameRequest[],
  previous: GivenNames | undefined,
  separator = '',
): GivenNames {
  const entries = requests
    .map((request) => ({ request, key: keyOf(request) }))
    .sort((a, b) => a.request.rank - b.request.rank || compare(a.key, b.key));
  const taken = new Set<string>();
  const give = (request: NameRequest, name: string | undefined): void => {
    if (request.name !== '' || name === undefined || taken.has(`${request.scope} ${name}`)) return;
    taken.add(`${request.scope} ${name}`);
    request.name = name;
  };

  const before = new Map(Object.entries(isObject(previous) ? previous : {}));
  for (const { request } of entries) if (request.rank === 0) give(request, request.wanted);
  for (const { request, key } of entries) {
    give(request, ifStillFits(request, before.get(key)));
    before.delete(key);
  }
  const moved = new Map([...before].map(([key, name]) => [withoutLocation(key), name]));
  for (const { request, key } of entries)
    give(request, ifStillFits(request, moved.get(withoutLocation(key))));
  for (const { request } of entries) give(request, request.wanted);

  const numbers = new Map<string, number>();
  for (const { request } of entries) {
    give(request, request.otherwise);
    const counter = `${request.scope} ${request.wanted}`;
    while (request.name === '') {
      const number = (numbers.get(counter) ?? 1) + 1;
      numbers.set(counter, number);
      give(request, `${request.wanted}${separator || (/\d$/.test(request.wanted) ? '_' : '')}${number}`);
    }
  }
  const remembered = entries.filter(({ request }) => request.rank > 0).sort((a, b) => compare(a.key, b.key));
  return Object.fromEntries(remembered.map(({ request, key }) => [key, request.name]));
}

/** Orders texts the same way in every locale. */
export function compare(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** What a request is known by in `GivenNames`. */
export function keyOf({ scope, wanted, owner, location }: NameRequest): string {
  const name = scope === undefined ? wanted : `${scope}.${wanted}`;
  return `${name} for ${encodeAt(owner)}${location === undefined ? '' : ` @ ${location}`}`;
}

function encodeAt(text: string): string {
  return text.replace(/[%@]/g, encodeURIComponent);
}

function withoutLocation(key: string): string {
  return key.replace(/ @ .*/s, '');
}

// The manifest can be edited, so a name from it counts only if it could have been given here.
function ifStillFits({ wanted, otherwise, location }: NameRequest, name: unknown): string | undefined {
  if (typeof name !== 'string') return undefined;
  // A name may have stayed with its route, under any id.
  if (location !== undefined && isIdentifier(name) && methodName(name) === name) return name;
  const fits =
    name === otherwise || (name.startsWith(wanted) && /^(?:[-_]?\d{1,9})?$/.test(name.slice(wanted.length)));
  return fits ? name : undefined;
}
