import { isObject, valueAt } from '../../spec/index.js';
import type { Validators } from '../../validate/index.js';
import { findKeys, normalizedName, outlineTree, valueTree } from '../sequences/id-names.js';
import { pageFact, type ListQuery } from './list-query.js';
import { showInstance, showParents } from './show.js';
import type { StoredInstance } from './store.js';
import { ValidatedValue } from './validated-value.js';

/** What a list is filled from. */
export interface Listing {
  instances: StoredInstance[];
  idPaths: string[][];
  /** The last segment of the collection's path. */
  noun: string;
  /** As `parentsIn` gives them. */
  parents: Record<string, unknown>;
  /** Gives the headers such as `X-Total-Count` their values, by normalised name. */
  setHeaders(factOf: (name: string) => unknown): void;
  /** What the request asked for. */
  url: URL;
  validators: Validators;
  /** Whether the operation is known to list a kind of resource. */
  isResource: boolean;
  query: ListQuery;
  /** The sample's items with ids that their own routes take, and the items that are made up to follow them. */
  stock(keys: string[], samples: unknown[]): { first: unknown[]; more: unknown[] };
  /** A sample for an array that has no item to copy. */
  sampleItem(keys: string[]): unknown;
}

const MOST_ITEMS = 100;
const NEIGHBOUR = /^(next|prev|previous)(page|offset|(?:page)?(?:cursor|token|url|link))?$/;
const HOLDERS = ['data', 'items', 'results', 'entries', 'value', 'values', 'records', 'content'];

/** Makes a sample list agree with what was created, changed and deleted. */
export function showList(body: ValidatedValue, listing: Listing): void {
  const { instances, idPaths, validators } = listing;
  const keys = arrayIn(body, listing);
  if (!keys) return;
  const { first: samples, more } = listing.stock(keys, (body.at(keys) ?? []) as unknown[]);
  const { shape } = body.outline.at(keys).item();
  const unlisted = new Map(instances.map((instance) => [String(instance.id), instance]));
  const itemOf = (sample: unknown, instance: StoredInstance): unknown => {
    const item = new ValidatedValue(validators, shape, sample);
    if (isObject(sample)) showInstance(item, idPaths, instance);
    else item.setScalar([], instance.id);
    return item.value;
  };
  const current = (sample: unknown): unknown[] => {
    const idKeys = isObject(sample) ? findKeys(valueTree(sample), idPaths) : [];
    const instance = idKeys && unlisted.get(String(valueAt(sample, idKeys)));
    return !instance ? [sample] : instance.deleted || instance.created ? [] : [itemOf(sample, instance)];
  };
  const model = samples[0] ?? listing.sampleItem(keys) ?? {};
  const created = instances.filter((instance) => instance.created && !instance.deleted);
  const made = created.slice(-MOST_ITEMS).map((instance) => itemOf(model, instance));
  const filling = more.flatMap(current);
  // What is new belongs on the first page, or else at the end.
  const all = listing.query.select([
    ...samples.flatMap(current),
    ...(listing.query.pages ? [...made, ...filling] : [...filling, ...made]),
  ]);
  const { page } = listing.query;
  const underParents = (sample: unknown): unknown => {
    const item = new ValidatedValue(validators, shape, sample);
    showParents(item, idPaths, listing.parents);
    return item.value;
  };
  let items = all.slice(page.offset, page.offset + page.size);
  // Under `maxItems`, the made-up ones go first, and the newest stay.
  while (!body.set(keys, items.map(underParents))) {
    if (items.length <= 1) return;
    items = items.toSpliced(
      Math.max(
        0,
        items.findLastIndex((item) => filling.includes(item)),
      ),
      1,
    );
  }
  const total = page.size === Infinity && page.offset === 0 ? items.length : all.length;
  listing.setHeaders((name) => pageFact(name, page, total));
  const holder = keys.slice(0, -1);
  for (const at of [
    holder,
    ...['meta', 'pagination', 'page', 'paging', 'pageInfo', 'links'].map((name) => [...holder, name]),
  ]) {
    const beside = body.at(at);
    for (const [name, old] of Object.entries(isObject(beside) ? beside : {})) {
      const fact =
        normalizedName(name) === `${normalizedName(keys.at(-1) ?? '')}count`
          ? total
          : pageFact(normalizedName(name), page, total);
      if (typeof fact === typeof old) body.set([...at, name], fact);
    }
    for (const name of isObject(beside) ? body.outline.at(at).names : [])
      link(body, [...at, name], listing, total);
  }
}

/** Makes a property such as `next_cursor` lead to the page beside this one, or nowhere, so that a client's loop ends. */
function link(body: ValidatedValue, keys: string[], { query, url }: Listing, total: number): void {
  const name = normalizedName(keys.at(-1) ?? '');
  const [, way, kind] = NEIGHBOUR.exec(name) ?? [];
  if (!way && !/^(?:end)?cursor$/.test(name)) return;
  const { offset, size, number } = query.page;
  const isBack = way?.startsWith('prev');
  if (isBack ? offset === 0 : offset + size >= total)
    return void [null, undefined, ''].some((none) => body.set(keys, none));
  const start = isBack ? Math.max(0, offset - size) : offset + size;
  const { parts } = body.outline.at(keys);
  const isUrl =
    /url|link/.test(kind ?? '') ||
    keys.at(-2) === 'links' ||
    parts.some(({ format }) => format?.startsWith('ur'));
  body.setScalar(
    keys,
    isUrl ? query.urlOf(url, start) : kind === 'page' ? number + (isBack ? -1 : 1) : String(start),
  );
}

/** The keys of the array of resources: the body, or one in it that is named like a list or whose items have ids. */
function arrayIn(body: ValidatedValue, { idPaths, noun, isResource }: Listing): string[] | undefined {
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
    arrays.find((keys) => isResource && findKeys(outlineTree(body.outline.at(keys).item()), idPaths))
  );
}
