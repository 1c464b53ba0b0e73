import { isObject, valueAt } from '../../spec/index.js';
import type { Validators } from '../../validate/index.js';
import { findKeys, normalizedName, outlineTree, valueTree } from '../sequences/id-names.js';
import { showInstance } from './show.js';
import type { StoredInstance } from './store.js';
import { ValidatedValue } from './validated-value.js';

/** What a list is filled from. */
export interface Listing {
  instances: StoredInstance[];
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
export function showList(body: ValidatedValue, listing: Listing): void {
  const { instances, idPaths, validators } = listing;
  const keys = instances.length > 0 ? arrayIn(body, listing) : undefined;
  if (!keys) return;
  const samples = (body.at(keys) ?? []) as unknown[];
  const { shape } = body.outline.at(keys).item();
  const unlisted = new Map(instances.map((instance) => [String(instance.id), instance]));
  const itemOf = (sample: unknown, instance: StoredInstance): unknown => {
    const item = new ValidatedValue(validators, shape, sample);
    if (isObject(sample)) showInstance(item, idPaths, instance);
    else item.setScalar([], instance.id);
    return item.value;
  };
  const kept = samples.flatMap((sample) => {
    const idKeys = isObject(sample) ? findKeys(valueTree(sample), idPaths) : [];
    const instance = idKeys && unlisted.get(String(valueAt(sample, idKeys)));
    return !instance ? [sample] : instance.deleted || instance.created ? [] : [itemOf(sample, instance)];
  });
  const model = samples[0] ?? listing.sampleItem(keys) ?? {};
  const created = instances.filter((instance) => instance.created && !instance.deleted);
  let items = [...kept, ...created.slice(-MOST_ITEMS).map((instance) => itemOf(model, instance))];
  // Under `maxItems`, the newest stay.
  while (!body.set(keys, items)) {
    if (items.length <= 1) return;
    items = items.slice(1);
  }
  const holder = keys.slice(0, -1);
  const beside = body.at(holder);
  for (const name of isObject(beside) ? Object.keys(beside) : []) {
    const isCount =
      COUNT.test(normalizedName(name)) ||
      normalizedName(name) === `${normalizedName(keys.at(-1) ?? '')}count`;
    if (isCount && typeof body.at([...holder, name]) === 'number') body.set([...holder, name], items.length);
  }
}

/** The keys of the array of resources: the body, or one in it that is named like a list or whose items have ids. */
function arrayIn(body: ValidatedValue, { idPaths, noun }: Listing): string[] | undefined {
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
    arrays.find((keys) => [normalizedName(noun), ...HOLDERS].includes(normalizedName(keys.at(-1) ?? ''))) ??
    arrays.find((keys) => findKeys(outlineTree(body.outline.at(keys).item()), idPaths))
  );
}
