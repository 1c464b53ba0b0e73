import {
  alternativesOf,
  array,
  distinct,
  is,
  NEVER,
  NULL,
  union,
  UNKNOWN,
  type TypeNode,
} from './type-node.js';

// TypeScript multiplies unions out, and gives up at 100,000 members.
const MOST_COMBINATIONS = 2000;

/** `A & B`, flat, and without the parts that only name a kind of value that the others already have. */
export function intersection(types: TypeNode[]): TypeNode {
  const flat = types.flatMap((type) => (type.form === 'intersection' ? type.allOf : [type]));
  let parts = distinct(flat).filter((type) => !is(type, UNKNOWN));
  if (parts.length < 2) return parts[0] ?? UNKNOWN;
  if (parts.some((type) => is(type, NEVER))) return NEVER;
  const lists = parts.filter(isList);
  if (lists.length > 1) return intersection([...parts.filter((part) => !isList(part)), mergedLists(lists)]);
  for (const part of parts.filter((type) => alternativesOf(type).every(isBare))) {
    const others = parts.filter((other) => other !== part);
    const allowed = kindsOf(part) ?? [];
    if (commonKinds(others)?.every((kind) => allowed.includes(kind))) parts = others;
  }
  let combinations = 1;
  parts = parts.filter((part) => {
    const more = combinations * alternativesOf(part).length;
    if (combinations > 1 && more > Math.max(combinations, MOST_COMBINATIONS)) return false;
    combinations = more;
    return true;
  });
  return parts.length > 1 ? { form: 'intersection', allOf: parts } : (parts[0] ?? UNKNOWN);
}

/** Whether a type is `T[]` or `T[] | null`. */
function isList(type: TypeNode): boolean {
  const others = alternativesOf(type).filter((one) => !isNull(one));
  return others.length === 1 && others[0]?.form === 'array';
}

/** `A[] & B[]` as `(A & B)[]`, whose methods know both. */
function mergedLists(lists: TypeNode[]): TypeNode {
  const items = lists.flatMap(alternativesOf).flatMap((one) => (one.form === 'array' ? [one.items] : []));
  const nullable = lists.every((list) => alternativesOf(list).some(isNull));
  return union([array(intersection(items)), ...(nullable ? [NULL] : [])]);
}

function isNull(type: TypeNode): boolean {
  return type.form === 'primitive' && type.type === 'null';
}

/** The kinds of value that a type holds, or `undefined` where it may be any. */
export function kindsOf(type: TypeNode): string[] | undefined {
  switch (type.form) {
    case 'primitive':
      return [type.type];
    case 'literal':
      return [typeof type.const];
    case 'array':
    case 'tuple':
      return ['array'];
    case 'object':
      return ['object'];
    case 'named':
      return type.target.kinds?.();
    case 'intersection':
      return commonKinds(type.allOf);
    case 'union': {
      const kinds = type.oneOf.map(kindsOf);
      return kinds.every((one) => one !== undefined) ? [...new Set(kinds.flat())] : undefined;
    }
  }
}

function commonKinds(types: TypeNode[]): string[] | undefined {
  return types
    .map(kindsOf)
    .reduce((a, b) => (a && b ? a.filter((kind) => b.includes(kind)) : (a ?? b)), undefined);
}

/** Whether a type holds every value of its kind. */
function isBare(type: TypeNode): boolean {
  if (type.form === 'array') return is(type.items, UNKNOWN);
  if (type.form !== 'object') return type.form === 'primitive';
  return Object.keys(type.properties).length === 0 && is(type.additionalProperties ?? NEVER, UNKNOWN);
}
