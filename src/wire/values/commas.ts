import { compilePattern, Outline, type Shape, type ShapeSource } from '../../spec/index.js';

const FORMATS = /^(?:date|time|date-time|uuid|ipv[46]|hostname|email|byte|base64url)$/;
// A quantifier, the opening of a group, a class, an escape or any other character.
const TOKEN =
  /\{\d+(?:,\d*)?\}|\(\?(?:<[^=!>]+>|<?[=!:])|\[(?:[^\]\\]|\\.)*\]|\\(?:[pPu]\{[^}]*\}|u....|x..|\d+|.)|./gsu;

const known = new WeakMap<Outline, boolean>();

/** Whether no item of a list can hold a comma, so that any comma stands between two of them. */
export function splitsAtCommas(list: Outline): boolean {
  if (!known.has(list)) {
    const items = list.parts.flatMap((part) => part.prefixItems ?? []);
    const rest = items.length > 0 && list.item().shape === true ? [] : [list.item().shape];
    known.set(
      list,
      [...items, ...rest].every((item) => excludesComma(list.shapes, item, [])),
    );
  }
  return known.get(list) as boolean;
}

function excludesComma(shapes: ShapeSource, shape: Shape, around: readonly Shape[]): boolean {
  if (typeof shape === 'boolean' || around.includes(shape)) return shape === false;
  const outline = new Outline(shapes, shape);
  if (outline.has('array') || outline.has('object')) return false;
  if (outline.types && !outline.has('string')) return true;
  const excludes = (sub: Shape): boolean => excludesComma(shapes, sub, [...around, shape]);
  const values = 'const' in shape ? [shape.const] : shape.enum;
  return (
    values?.every((value) => !String(value).includes(',')) ||
    FORMATS.test(shape.format ?? '') ||
    (shape.pattern !== undefined && patternExcludesComma(shape.pattern)) ||
    [shapes.target(shape), ...(shape.allOf ?? [])].some(excludes) ||
    [shape.anyOf, shape.oneOf].some((branches) => branches?.every(excludes))
  );
}

/** True for a pattern that is anchored at both ends, and of which no piece matches a comma. */
function patternExcludesComma(pattern: string): boolean {
  const tokens = pattern.match(TOKEN) ?? [''];
  if (tokens[0] !== '^' || tokens.at(-1) !== '$') return false;
  let depth = 0;
  return tokens.every((token, index) => {
    if (token.startsWith('(')) return ++depth > 0;
    if (token === ')') return --depth >= 0;
    if (token === '|') return depth > 0 || (tokens[index - 1] === '$' && tokens[index + 1] === '^');
    if (/^(?:[*+?^$]|\{\d.*)$/.test(token)) return true;
    try {
      return !compilePattern(`^${token}$`).test(',');
    } catch {
      return false;
    }
  });
}
