import { isObject, type Outline } from '../../spec/index.js';

/** A value or a schema, as far as looking for an id needs it. */
export interface Tree {
  names: readonly string[];
  /** Whether it is, or may be, a string or a number. */
  scalar: boolean;
  child(name: string): Tree;
}

/** Where an id may stand in a body: paths of normalised names, the likeliest first. */
export interface IdNames {
  /** Those that the parameter's own name spells out. */
  stated: string[][];
  /** Those, and the customary ones such as `id`. */
  all: string[][];
}

const ENVELOPES = ['data', 'result', 'item', 'metadata'];
const ID = /(?:uuid|guid|id)$/;

/** A name without case and punctuation, so that `pet_id` and `petId` are the same. */
export function normalizedName(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** The normalised words of a name, in snake case or camel case. */
export function wordsOf(name: string): string[] {
  return name.split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u).map(normalizedName);
}

/** A normalised noun and what its singular may be. */
export function formsOf(noun: string): string[] {
  const singulars = [noun.replace(/ies$/, 'y'), noun.replace(/(?<=[sxzh])es$/, ''), noun.replace(/s$/, '')];
  return [...new Set([noun, ...singulars])].filter((form) => form !== '');
}

/** The names under which the resources at a collection's path may hold the value of their path parameter. */
export function idNamesOf(collection: string, parameter: string): IdNames {
  const literals = collection
    .replace(/^.*\}|\.json$/gs, '')
    .split('/')
    .map(normalizedName);
  const nouns = formsOf(literals.pop() ?? '');
  const isNoun = (text: string): boolean =>
    text !== '' && nouns.some((noun) => noun.endsWith(text) || text.endsWith(noun));
  const name = normalizedName(parameter);
  const words = wordsOf(parameter);
  const last = words.length > 1 ? (words.at(-1) ?? '') : (ID.exec(name)?.[0] ?? '');
  const stem = name.slice(0, name.length - last.length);

  const stated = [[name]];
  const customary: string[][] = [];
  // `/policies/password/{policy_uuid}` names the family, whose primary key its kinds share.
  const isFamily = !isNoun(stem) && ID.test(last) && literals.flatMap(formsOf).includes(stem);
  if (isNoun(name)) customary.push(['id']);
  else if (isFamily) customary.push([stem, last], ['pk']);
  // The `id` of a membership is not the `user_id` in its path, so a stem must name the collection.
  else if (stem !== '' && !isNoun(stem)) customary.push(last === '' ? [name, 'id'] : [stem, last]);
  else if (!ID.test(last)) stated.push([last]);
  else customary.push([last], ...nouns.map((noun) => [noun + last]), ['id'], ['pk']);

  const wrapped = (paths: string[][]): string[][] =>
    paths.flatMap((path) => [path, ...[...nouns, ...ENVELOPES].map((envelope) => [envelope, ...path])]);
  return { stated: wrapped(stated), all: wrapped([...stated, ...customary]) };
}

/** The keys, as the tree spells them, of the first path that leads to a string or a number. */
export function findKeys(tree: Tree, paths: readonly string[][]): string[] | undefined {
  const top = new Map(tree.names.map((name) => [normalizedName(name), name]));
  for (const [first = '', ...rest] of paths) {
    const key = top.get(first);
    if (key === undefined) continue;
    const child = tree.child(key);
    const below = rest.length > 0 ? findKeys(child, [rest]) : child.scalar ? [] : undefined;
    if (below) return [key, ...below];
  }
  return undefined;
}

/** Whether a value can name a resource in a path. */
export function isId(value: unknown): value is string | number | bigint {
  return value !== '' && ['string', 'number', 'bigint'].includes(typeof value);
}

/** A value as a tree. */
export function valueTree(value: unknown): Tree {
  const object = isObject(value) ? value : {};
  return { names: Object.keys(object), scalar: isId(value), child: (name) => valueTree(object[name]) };
}

/** A schema as a tree. */
export function outlineTree(outline: Outline): Tree {
  return {
    names: [...outline.names],
    scalar: !outline.types || outline.has('string') || outline.has('integer'),
    child: (name) => outlineTree(outline.property(name)),
  };
}
