import type { Place } from '../place.js';

/** The schemas of one file that have an `$id`, by URI, and those that have an anchor, by name. */
export interface Identifiers {
  ids: Map<string, Place[]>;
  anchors: Map<string, Place[]>;
}

const DATA = new Set(['enum', 'const', 'default', 'example', 'examples']);
const BY_NAME = new Set([
  ...['properties', 'patternProperties', 'dependentSchemas', '$defs', 'definitions'],
  ...['schemas', 'responses', 'parameters', 'headers', 'requestBodies'],
]);

/** Calls `visit` with the value at a place and every object below it that is not sample data. */
export function eachObject(
  root: Place,
  visit: (object: Record<string, unknown>, place: () => Place) => void,
): void {
  const keys: string[] = [];
  const place = (): Place => keys.reduce((parent, key) => parent.at(key), root);
  const walk = (object: Record<string, unknown>, holdsNames: boolean): void => {
    if (!holdsNames) visit(object, place);
    for (const key of Object.keys(object)) {
      const value = object[key];
      if (typeof value !== 'object' || value === null || (!holdsNames && DATA.has(key))) continue;
      keys.push(key);
      walk(value as Record<string, unknown>, !holdsNames && BY_NAME.has(key));
      keys.pop();
    }
  };
  if (typeof root.value === 'object' && root.value !== null)
    walk(root.value as Record<string, unknown>, false);
}

/** Finds the identifiers in a file. */
export function identifiersOf(root: Place): Identifiers {
  const found: Identifiers = { ids: new Map(), anchors: new Map() };
  const add = (map: Map<string, Place[]>, key: string, place: Place): void => {
    map.set(key, [...(map.get(key) ?? []), place]);
  };
  eachObject(root, ({ $id, $anchor, $dynamicAnchor }, place) => {
    if (typeof $anchor === 'string') add(found.anchors, $anchor, place());
    if (typeof $dynamicAnchor === 'string') add(found.anchors, $dynamicAnchor, place());
    if (typeof $id !== 'string') return;
    // Before 2019-09, an anchor was written as an `$id`.
    if ($id.startsWith('#')) add(found.anchors, $id.slice(1), place());
    else add(found.ids, baseOf(place()), place());
  });
  if (typeof root.get('$self') === 'string') add(found.ids, baseOf(root), root);
  return found;
}

/** Whether a schema sets the base URI of what is in it. */
export function hasId(place: Place): boolean {
  const id = place.get('$id');
  return typeof id === 'string' && id !== '' && !id.startsWith('#');
}

/** The URI that references at a place are relative to. */
export function baseOf(place: Place): string {
  const outer = place.parent ? baseOf(place.parent) : place.file.url;
  const own = hasId(place) ? place.get('$id') : !place.parent && place.get('$self');
  return (typeof own === 'string' && absolute(own, outer)) || outer;
}

/** A URI reference made absolute, without its fragment; `undefined` if it cannot be. */
export function absolute(reference: string, base: string): string | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base).href.replace(/#.*/s, '') : undefined;
}
