import { jsonTypeOf, type Shape, type ShapeObject, type Shapes } from '../../spec/index.js';
import { isFileOrText } from '../applicable.js';

/** The types of JSON, with integers among the numbers. */
export type Kind = 'string' | 'number' | 'boolean' | 'null' | 'array' | 'object';

/** Names a value that a function makes once, from the code that makes it. */
export type Constant = (code: string) => string;

const LONGEST_INLINE_ENUM = 8;
const MOST_SHAPES = 300;
const BOUNDS = { minimum: '>=', maximum: '<=', exclusiveMinimum: '>', exclusiveMaximum: '<' } as const;

/** Code that holds if all of some conditions do. */
export function all(conditions: readonly string[]): string {
  const open = [...new Set(conditions)].filter((one) => one !== 'true');
  return open.includes('false') ? 'false' : open.join('&&') || 'true';
}

/** Code that holds if any of some conditions does. */
export function any(conditions: readonly string[]): string {
  const open = conditions.filter((one) => one !== 'false');
  return open.includes('true') ? 'true' : open.length > 1 ? `(${open.join('||')})` : (open[0] ?? 'false');
}

/** Whether a shape's own `type`, `enum` and `const` leave room for a kind of value. */
export function allows(shape: ShapeObject, kind: Kind): boolean {
  const isOfKind = (type: string): boolean => (type === 'integer' ? 'number' : type) === kind;
  return (
    (shape.type === undefined || [shape.type].flat().some(isOfKind)) &&
    listsOf(shape).every((values) => values.map(jsonTypeOf).some(isOfKind))
  );
}

/** The code that calls a shape's `format`, which also tells of one that is misspelt. */
export function formatCondition({ format, type }: ShapeObject, constant: Constant): string {
  return format === undefined ? 'true' : `!${constant(`k.format(${JSON.stringify({ format, type })})`)}(v)`;
}

/** Code that holds exactly when `v`, a string, a finite number, a boolean or null, fits a shape. Else `undefined`. */
export function scalarCondition(
  shapes: Shapes,
  root: Shape,
  kind: Kind,
  constant: Constant,
): string | undefined {
  // Unions that share their branches, or lead back to themselves, would be spelt out without end.
  let left = MOST_SHAPES;
  const of = (shape: Shape | undefined = true): string => {
    if (typeof shape === 'boolean') return String(shape);
    if (--left < 0 || !allows(shape, kind)) return 'false';
    const { anyOf, oneOf, $choice } = shape;
    return all([
      ...ownConditions(shape, kind, constant),
      of(shapes.target(shape)),
      ...(shape.allOf ?? []).map((one) => of(one)),
      anyOf ? any(anyOf.map((one) => of(one))) : 'true',
      oneOf ? (isFileOrText(shapes, oneOf) ? any : exactlyOne)(oneOf.map((one) => of(one))) : 'true',
      $choice ? of($choice.optional ?? $choice.fallback ?? false) : 'true',
      shape.not === undefined ? 'true' : `!(${of(shape.not)})`,
      shape.if === undefined ? 'true' : `(${of(shape.if)}?${of(shape.then)}:${of(shape.else)})`,
    ]);
  };
  const condition = of(root);
  return left < 0 ? undefined : condition;
}

function exactlyOne(conditions: readonly string[]): string {
  const open = conditions.filter((one) => one !== 'false');
  return open.length > 1 ? `${open.map((one) => `(${one})`).join('+')}===1` : any(open);
}

function listsOf(shape: ShapeObject): unknown[][] {
  return [...(shape.enum ? [shape.enum] : []), ...('const' in shape ? [[shape.const]] : [])];
}

function ownConditions(shape: ShapeObject, kind: Kind, constant: Constant): string[] {
  const conditions = listsOf(shape).map((list) => {
    const values = list.filter((value) => typeof value !== 'object' || value === null);
    return values.length > LONGEST_INLINE_ENUM
      ? `${constant(`new Set(${JSON.stringify(values)})`)}.has(v)`
      : any(values.map((value) => `v===${JSON.stringify(value)}`));
  });
  const { minLength, maxLength, pattern, multipleOf, type } = shape;
  if (kind === 'number') {
    if (type !== undefined && ![type].flat().includes('number')) conditions.push('Number.isInteger(v)');
    for (const [keyword, sign] of Object.entries(BOUNDS)) {
      const bound = shape[keyword as keyof typeof BOUNDS];
      if (bound !== undefined) conditions.push(`v${sign}${Number(bound)}`);
    }
    if (multipleOf !== undefined) conditions.push(`!${constant(`k.multipleOf(${Number(multipleOf)})`)}(v)`);
  }
  if (kind === 'string') {
    // A character takes one or two units of a string.
    if (minLength) conditions.push(`(v.length>=${2 * minLength - 1}||k.length(v)>=${Number(minLength)})`);
    if (maxLength !== undefined)
      conditions.push(`(v.length<=${Number(maxLength)}||k.length(v)<=${Number(maxLength)})`);
    if (pattern !== undefined)
      conditions.push(`${constant(`k.compilePattern(${JSON.stringify(pattern)})`)}.test(v)`);
  }
  return [...conditions, formatCondition(shape, constant)];
}
