import { getOwn, isObject, valueAt, type Outline } from '../../spec/index.js';
import { findKeys, formsOf, normalizedName, outlineTree, valueTree } from '../sequences/id-names.js';
import type { StoredInstance } from './store.js';
import type { ValidatedValue } from './validated-value.js';

/** The keys of the id in a body that holds one resource. A sample may lack an optional one, so its schema counts too. */
export function idKeysOf(body: ValidatedValue, idPaths: string[][]): string[] | undefined {
  return findKeys(valueTree(body.value), idPaths) ?? findKeys(outlineTree(body.outline), idPaths);
}

/** Makes a sample show a resource. Gives the resource's fields as they now stand. */
export function showInstance(body: ValidatedValue, idPaths: string[][], instance: StoredInstance): unknown {
  const idKeys = idKeysOf(body, idPaths);
  const envelope = envelopeOf(body.value, idKeys);
  for (const name of instance.lacks ?? []) {
    const keys = [...envelope, name];
    const usual = body.outline.at(keys).parts.find((part) => part.default !== undefined)?.default;
    if (String(keys) !== String(idKeys) && body.at(keys) !== undefined)
      [usual, null].some((none) => body.set(keys, none));
  }
  body.merge(envelope, instance.shown);
  body.merge(envelope, unwrapped(instance.sent, envelope, body.outline.at(envelope)));
  if (idKeys) body.setScalar(idKeys, instance.id);
  return body.at(envelope);
}

/** The ids in a path, by the normalised names that a property may have for them: `ticketid` for `/tickets/{id}`. */
export function parentsIn(template: string, path: Record<string, unknown>): Record<string, unknown> {
  const entries = [...template.matchAll(/([^/{}]*)\/\{([^{}]+)\}/g)].flatMap(([, noun = '', name = '']) => {
    const own = normalizedName(name);
    const names = own === 'id' ? formsOf(normalizedName(noun)).map((one) => `${one}id`) : [own];
    return names.filter((one) => /.id$/.test(one)).map((one) => [one, path[name]]);
  });
  return Object.fromEntries(entries);
}

/** Makes a resource name the parents that its path names. */
export function showParents(
  body: ValidatedValue,
  idPaths: string[][],
  parents: Record<string, unknown>,
): void {
  const own = findKeys(valueTree(body.value), idPaths);
  const envelope = envelopeOf(body.value, own);
  for (const [name, id] of Object.entries(parents)) {
    const found = findKeys(valueTree(body.at(envelope)), [[name]]);
    if (found && found[0] !== own?.at(-1)) body.setScalar([...envelope, ...found], id);
  }
}

/** The keys of the resource in `{ article: { … } }` or `{ data: { … }, meta }`. */
function envelopeOf(body: unknown, idKeys: string[] | undefined): string[] {
  const keys = isObject(body) ? Object.keys(body) : [];
  const [key] = idKeys ? idKeys.slice(0, -1) : keys.length === 1 ? keys : [];
  const inner = key === undefined ? undefined : valueAt(body, [key]);
  // An id may also stand in a part of the resource, such as its `metadata` or its `user`.
  const isPart =
    key === 'metadata' || (isObject(inner) && keys.length > Math.max(3, Object.keys(inner).length));
  return key !== undefined && isObject(inner) && !isPart ? [key] : [];
}

function unwrapped(sent: unknown, [envelope]: string[], fields: Outline): unknown {
  if (!isObject(sent)) return undefined;
  const keys = Object.keys(sent);
  const sole = keys.length === 1 && !fields.open ? keys[0] : undefined;
  const key = [envelope, sole].find(
    (one) => one !== undefined && !fields.names.has(one) && isObject(getOwn(sent, one)),
  );
  return key === undefined ? sent : sent[key];
}

/** The declared properties that an object does not have. */
export function absentFrom(value: unknown, outline: Outline | undefined): string[] {
  return isObject(value)
    ? [...(outline?.names ?? [])].filter((name) => getOwn(value, name) === undefined)
    : [];
}
