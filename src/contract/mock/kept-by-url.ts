import { templateNames, type Operation } from '../../spec/index.js';
import { routeKey } from '../sequences/routes.js';
import type { Sent } from './sent.js';
import { idKeysOf, showInstance } from './show.js';
import type { Store } from './store.js';
import { merged, type ValidatedValue } from './validated-value.js';

// The ids below this are left to a list's samples.
const FIRST_ID = 1000;
const ID = [['id'], ['data', 'id']];

/** The key under which a store holds what belongs to a URL of no known kind of resource. */
export function urlKeyOf({ path }: Operation, sent: Sent): string {
  return JSON.stringify([routeKey(path), ...templateNames(path).map((name) => String(sent.path[name]))]);
}

/** Makes a URL that no POST creates, such as `/settings`, show the `fields` that a PUT or a PATCH sent to it. */
export function keepSingleton(
  store: Store,
  url: string,
  method: string,
  body: ValidatedValue | undefined,
  fields: unknown,
): void {
  const known = store.get('singletons', url);
  const writes = fields !== undefined;
  if (method === 'DELETE' && known) store.put('singletons', { id: url, created: false });
  if (!writes && (method !== 'GET' || !known)) return;
  const instance = { id: url, created: false, sent: writes ? merged(known?.sent, fields) : known?.sent };
  if (body) showInstance(body, [], instance);
  if (writes) store.put('singletons', instance);
}

/** Makes a POST show its `fields` and add them to its list, where the items have no route of their own. */
export function keepItem(store: Store, url: string, body: ValidatedValue | undefined, fields: unknown): void {
  const keys = body && idKeysOf(body, ID);
  const number =
    Math.max(
      FIRST_ID,
      ...store
        .all(url)
        .slice(-1)
        .map(({ id }) => Number(id) || 0),
    ) + 1;
  const uuid = `00000000-0000-4000-8000-${String(number).padStart(12, '0')}`;
  // Where no number fits, this one stays in the answer and in the list.
  if (keys && !body.setScalar(keys, number)) body.setScalar(keys, uuid);
  const instance = { id: number, created: true, sent: fields };
  store.put(url, { ...instance, shown: body && showInstance(body, ID, instance) });
}
