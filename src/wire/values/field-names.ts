import type { Outline } from '../../spec/index.js';
import { Malformed } from './fields.js';

/** Declared names, each with the outline of its value where it has a schema. */
export type DeclaredNames = ReadonlyMap<string, Outline | undefined>;

/** What axios leaves at the end of a name whose value it has written as JSON. */
export const JSON_MARK = '{}';

/** An index, or the empty key that stands for the next one. */
export const INDEX_OR_NEXT = /^\d{0,9}$/;

// No limit allows a value this deep, so there is no need to read on.
const MOST_KEYS = 257;

const properties = new WeakMap<Outline, DeclaredNames>();

/** The keys of a name that nothing declares: `a[b][c]` has three, and a name with no brackets one. */
export function fieldKeys(name: string): string[] {
  const open = name.indexOf('[');
  if (open <= 0 || !name.endsWith(']')) return [name];
  const keys = name.slice(open + 1, -1).split('][');
  return keys.some((key) => key.includes('[') || key.includes(']')) ? [name] : [name.slice(0, open), ...keys];
}

/** A declared name without the `[]` that documents of Rails and PHP give to a list. */
export function stemOf(declared: string): string {
  return declared.endsWith('[]') ? declared.slice(0, -2) : declared;
}

/** The declared properties of an object. */
export function propertiesOf(outline: Outline): DeclaredNames {
  if (!properties.has(outline))
    properties.set(outline, new Map(Array.from(outline.names, (name) => [name, outline.property(name)])));
  return properties.get(outline) as DeclaredNames;
}

/** The declared name that a field is meant for: its own, else the longest that it adds brackets or a dot to. */
export function ownerOf(field: string, declared: DeclaredNames): string | undefined {
  if (declared.has(field)) return field;
  let owner: string | undefined;
  let same: string | undefined;
  for (const [name, outline] of declared) {
    const stem = stemOf(name);
    if (/[[.]/.test(stem) && (same ??= dotted(field)) === dotted(stem)) return name;
    if (!field.startsWith(stem) || name.length < (owner?.length ?? 1)) continue;
    const next = field[stem.length];
    if (
      next === undefined ||
      next === '[' ||
      field === stem + JSON_MARK ||
      (next === '.' && isStructured(outline))
    )
      owner = name;
  }
  return owner;
}

/** The keys that a field adds to its owner's name: `a[0].b` adds `0` and `b` to `a`. */
export function keysBelow(field: string, owner: string, outline: Outline): string[] {
  const keys: string[] = [];
  let rest =
    [owner, stemOf(owner)].map(dotted).includes(dotted(field)) || field === stemOf(owner) + JSON_MARK
      ? ''
      : field.slice(stemOf(owner).length);
  for (let parent = outline; rest !== '' && keys.length < MOST_KEYS;) {
    const [step, key] = /^\[([^[\]]*)\]/.exec(rest) ?? dottedStep(rest, parent);
    if (!step || key === undefined) throw new Malformed('must have a name whose brackets are in pairs');
    keys.push(key);
    rest = rest.slice(step.length);
    parent = outlineAt(parent, [key]);
  }
  return keys;
}

/** The keys from an object to the value of one of its fields. */
export function keysOfField(field: string, outline: Outline): string[] {
  const owner = ownerOf(field, propertiesOf(outline));
  return owner === undefined
    ? fieldKeys(field)
    : [owner, ...keysBelow(field, owner, outline.property(owner))];
}

/** The outline of the value under some keys that are still text. */
export function outlineAt(outline: Outline, keys: readonly string[]): Outline {
  return keys.reduce(
    (one, key) =>
      one.has('array') && INDEX_OR_NEXT.test(key)
        ? one.item(key ? Number(key) : undefined)
        : one.property(key),
    outline,
  );
}

/** `page[size]` and `page.size` are one name. */
function dotted(name: string): string {
  return name.includes('[') ? name.replace(/\[([^[\]]+)\]/g, '.$1') : name;
}

function isStructured(outline: Outline | undefined): boolean {
  return outline !== undefined && (outline.has('object') || outline.has('array'));
}

/** A dot ends a key only where members can follow, so `labels.example.com` is one label. */
function dottedStep(text: string, parent: Outline): string[] {
  const [, whole, first] = /^\.(([^.[]+)[^[]*)/.exec(text) ?? [];
  if (whole === undefined || first === undefined) return [];
  const key =
    ownerOf(whole, propertiesOf(parent)) ?? (isStructured(outlineAt(parent, [first])) ? first : whole);
  return [`.${stemOf(key)}`, key];
}
