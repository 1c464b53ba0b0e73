import type { SourceNode } from '../source-node.js';

/** The schemas of one file that have an `$id`, by URI, and those that have an anchor, by name. */
export interface Identifiers {
  ids: Map<string, SourceNode[]>;
  anchors: Map<string, SourceNode[]>;
}

const DATA = new Set(['enum', 'const', 'default', 'example', 'examples']);
const BY_NAME = new Set([
  ...['properties', 'patternProperties', 'dependentSchemas', '$defs', 'definitions'],
  ...['schemas', 'responses', 'parameters', 'headers', 'requestBodies'],
]);

/** Calls `visit` with the value at a node and every object below it that is not sample data. */
export function eachObject(
  root: SourceNode,
  visit: (object: Record<string, unknown>, node: () => SourceNode) => void,
): void {
  const keys: string[] = [];
  const node = (): SourceNode => keys.reduce((parent, key) => parent.at(key), root);
  const walk = (object: Record<string, unknown>, holdsNames: boolean): void => {
    if (!holdsNames) visit(object, node);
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
export function identifiersOf(root: SourceNode): Identifiers {
  const found: Identifiers = { ids: new Map(), anchors: new Map() };
  const add = (map: Map<string, SourceNode[]>, key: string, node: SourceNode): void => {
    map.set(key, [...(map.get(key) ?? []), node]);
  };
  eachObject(root, ({ $id, $anchor, $dynamicAnchor }, node) => {
    if (typeof $anchor === 'string') add(found.anchors, $anchor, node());
    if (typeof $dynamicAnchor === 'string') add(found.anchors, $dynamicAnchor, node());
    if (typeof $id !== 'string') return;
    // Before 2019-09, an anchor was written as an `$id`.
    if ($id.startsWith('#')) add(found.anchors, $id.slice(1), node());
    else add(found.ids, baseOf(node()), node());
  });
  if (typeof root.get('$self') === 'string') add(found.ids, baseOf(root), root);
  return found;
}

/** Whether a schema sets the base URI of what is in it. */
export function hasId(node: SourceNode): boolean {
  const id = node.get('$id');
  return typeof id === 'string' && id !== '' && !id.startsWith('#');
}

/** The URI that references at a node are relative to. */
export function baseOf(node: SourceNode): string {
  const outer = node.parent ? baseOf(node.parent) : node.file.url;
  const own = hasId(node) ? node.get('$id') : !node.parent && node.get('$self');
  return (typeof own === 'string' && absolute(own, outer)) || outer;
}

/** A URI reference made absolute, without its fragment; `undefined` if it cannot be. */
export function absolute(reference: string, base: string): string | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base).href.replace(/#.*/s, '') : undefined;
}
