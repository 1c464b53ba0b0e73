import { isObject, valueAt } from '../../spec/index.js';
import type { Validators } from '../../validate/index.js';
import { findKeys, outlineTree, plainName, valueTree } from '../sequences/id-names.js';
import { Fitted } from './fitted.js';
import { showThing } from './show.js';
import type { Thing } from './store.js';

/** What a list is filled from. */
export interface Listing {
  things: Thing[];
  idPaths: string[][];
  /** The last segment of the collection's path. */
  noun: string;
  validators: Validators;
  /** A sample for an array that has no item to copy. */
  sampleItem(keys: string[]): unknown;
}

const MOST_ITEMS = 100;
const HOLDERS = ['data', 'items', 'results', 'entries', 'value', 'values', 'records', 'content'];
const COUNT = /^(?:total|count|total(?:count|items|results|elements|size))$/;

/** Makes a sample list agree with what was created, changed and deleted. Its own items stay, before the new ones. */
export function showList(body: Fitted, listing: Listing): void {
  const { things, idPaths, validators } = listing;
  const keys = things.length > 0 ? arrayIn(body, listing) : undefined;
  if (!keys) return;
  const samples = (body.at(keys) ?? []) as unknown[];
  const { shape } = body.outline.at(keys).item();
  const unlisted = new Map(things.map((thing) => [String(thing.id), thing]));
  const itemOf = (sample: unknown, thing: Thing): unknown => {
    const item = new Fitted(validators, shape, sample);
    if (isObject(sample)) showThing(item, idPaths, thing);
    else item.setScalar([], thing.id);
    return item.value;
  };
  const kept = samples.flatMap((sample) => {
    const idKeys = isObject(sample) ? findKeys(valueTree(sample), idPaths) : [];
    const thing = idKeys && unlisted.get(String(valueAt(sample, idKeys)));
    return !thing ? [sample] : thing.deleted || thing.created ? [] : [itemOf(sample, thing)];
  });
  const model = samples[0] ?? listing.sampleItem(keys) ?? {};
  const created = things.filter((thing) => thing.created && !thing.deleted);
  let items = [...kept, ...created.slice(-MOST_ITEMS).map((thing) => itemOf(model, thing))];
  // Under `maxItems`, the newest stay.
  while (!body.set(keys, items)) {
    if (items.length <= 1) return;
    items = items.slice(1);
  }
  const holder = keys.slice(0, -1);
  const beside = body.at(holder);
  for (const name of isObject(beside) ? Object.keys(beside) : []) {
    const isCount = COUNT.test(plainName(name)) || plainName(name) === `${plainName(keys.at(-1) ?? '')}count`;
    if (isCount && typeof body.at([...holder, name]) === 'number') body.set([...holder, name], items.length);
  }
}

/** The keys of the array of things: the body, or one in it that is named like a list or whose items have ids. */
function arrayIn(body: Fitted, { idPaths, noun }: Listing): string[] | undefined {
  if (Array.isArray(body.value)) return [];
  const below = (keys: string[]): string[][] => {
    const value = body.at(keys);
    const names = isObject(value) ? new Set([...Object.keys(value), ...body.outline.at(keys).names]) : [];
    return [...names].map((name) => [...keys, name]);
  };
  const arrays = [...below([]), ...below([]).flatMap(below)].filter(
    (keys) =>
      Array.isArray(body.at(keys)) || (body.at(keys) === undefined && body.outline.at(keys).has('array')),
  );
  return (
    arrays.find((keys) => [plainName(noun), ...HOLDERS].includes(plainName(keys.at(-1) ?? ''))) ??
    arrays.find((keys) => findKeys(outlineTree(body.outline.at(keys).item()), idPaths))
  );
}
