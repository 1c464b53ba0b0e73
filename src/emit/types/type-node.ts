import type { Doc } from '../source-text.js';

/**
 * A schema reduced to the forms that openapi-typescript translates faithfully. `form` is ours; the other
 * keywords are what it reads. `named`, `tuple` and `map` are types that only our hooks know.
 */
export type TypeNode = { doc?: Doc } & (
  | { form: 'primitive'; type: 'string' | 'number' | 'boolean' | 'null' }
  | { form: 'literal'; const: string | number | boolean }
  | { form: 'array'; type: 'array'; items: TypeNode }
  | { form: 'tuple'; type: 'tuple'; elements: TypeNode[]; least: number; rest?: TypeNode }
  | ObjectTypeNode
  | { form: 'union'; oneOf: TypeNode[] }
  | { form: 'intersection'; allOf: TypeNode[] }
  | { form: 'named'; type: 'named'; target: Target; args?: TypeNode[] }
);

interface ObjectTypeNode {
  form: 'object';
  type: 'object' | 'map';
  properties: Record<string, TypeNode>;
  required: string[];
  additionalProperties?: TypeNode;
}

/** What a named type refers to. A declaration gets its name only when all declarations are known. */
export interface Target {
  readonly name: string;
  /** The kinds of value that it holds (`string`, `object`, `array`…), where they are known. */
  readonly kinds?: () => string[] | undefined;
}

/** One property of an object type. */
export interface Member {
  name: string;
  type: TypeNode;
  required: boolean;
  doc?: Doc;
}

/** A type by its name, or by its text where openapi-typescript has no form for it. */
export function named(target: Target | string, ...args: TypeNode[]): TypeNode {
  return {
    form: 'named',
    type: 'named',
    target: typeof target === 'string' ? { name: target } : target,
    args,
  };
}

/** `unknown` */
export const UNKNOWN = named('unknown');
/** `never` */
export const NEVER = named('never');
/** `undefined` */
export const UNDEFINED = named('undefined');
/** `null` */
export const NULL: TypeNode = { form: 'primitive', type: 'null' };
/** `string` */
export const STRING: TypeNode = { form: 'primitive', type: 'string' };
/** `{}` */
export const EMPTY = named('{}');

/** Whether a type is one of the named constants above, whatever comment it carries. */
export function is(type: TypeNode, constant: TypeNode): boolean {
  return type.form === 'named' && constant.form === 'named' && type.target === constant.target;
}

/** The type of one string, number or boolean. */
export function literal(value: string | number | boolean): TypeNode {
  return { form: 'literal', const: value };
}

/** `T[]` */
export function array(items: TypeNode): TypeNode {
  return { form: 'array', type: 'array', items };
}

/** A tuple whose first `least` elements are required. */
export function tuple(elements: TypeNode[], least: number, rest?: TypeNode): TypeNode {
  return { form: 'tuple', type: 'tuple', elements, least, rest };
}

/** An object type, with an index signature if `others` is given. */
export function object(members: Member[], others?: TypeNode): TypeNode {
  if (members.length === 0 && !others) return EMPTY;
  return {
    form: 'object',
    type: others ? 'map' : 'object',
    properties: Object.fromEntries(members.map(({ name, type, doc }) => [name, { ...type, doc }])),
    required: members.filter((member) => member.required).map((member) => member.name),
    additionalProperties: others,
  };
}

/** `A | B`, flat and without repeats. */
export function union(types: TypeNode[]): TypeNode {
  const members = distinct(types.flatMap(alternativesOf)).filter((type) => !is(type, NEVER));
  if (members.some((type) => is(type, UNKNOWN))) return UNKNOWN;
  const absent = (type: TypeNode): number => (is(type, UNDEFINED) ? 2 : identityOf(type) === 'null' ? 1 : 0);
  members.sort((a, b) => absent(a) - absent(b));
  return members.length > 1 ? { form: 'union', oneOf: members } : (members[0] ?? NEVER);
}

/** The members of a union, or the type itself. */
export function alternativesOf(type: TypeNode): TypeNode[] {
  return type.form === 'union' ? type.oneOf : [type];
}

/** Types without those that plainly repeat an earlier one. */
export function distinct(types: TypeNode[]): TypeNode[] {
  return types.length < 2 ? types : [...new Map(types.map((type) => [identityOf(type), type])).values()];
}

function identityOf(type: TypeNode): unknown {
  if (type.form === 'primitive') return type.type;
  if (type.form === 'literal') return JSON.stringify(type.const);
  return type.form === 'named' && !type.args?.length ? type.target : type;
}
