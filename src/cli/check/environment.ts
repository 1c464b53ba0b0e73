import ts from 'typescript';
import { getOwn } from '../../spec/index.js';
import { onlyValueOf } from './only-value.js';
import type { Source } from './source.js';
import { isComparison, isNot, nameOf, receiverOf } from './syntax.js';

const CONVERSIONS: Record<string, (value: unknown) => unknown> = {
  Boolean,
  String,
  Number,
  parseInt: (value) => parseInt(String(value)),
  parseFloat: (value) => parseFloat(String(value)),
};

/** What an expression comes to with no environment variables, and the first of those that it reads. */
export interface Unset {
  value: unknown;
  variable?: string;
}

/** `undefined` where the value depends on more than the environment. */
export function withoutEnvironment(source: Source, given: ts.Node, depth = 0): Unset | undefined {
  if (depth > 20) return undefined;
  const node = source.resultOf(given);
  const of = (one: ts.Node): Unset | undefined => withoutEnvironment(source, one, depth + 1);
  const mapped = (one: ts.Node | undefined, change: (value: unknown) => unknown): Unset | undefined => {
    const inner = one && of(one);
    return inner && { ...inner, value: change(inner.value) };
  };
  const variable = variableNamed(source, node);
  if (variable !== undefined) return { value: undefined, variable };
  if (ts.isStringLiteralLike(node)) return { value: node.text };
  const literals: Record<string, unknown> = { true: true, false: false, undefined: undefined };
  if (ts.isToken(node) && Object.hasOwn(literals, node.getText())) return { value: literals[node.getText()] };
  if (ts.isNumericLiteral(node)) return { value: Number(node.text) };
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) {
    const value = onlyValueOf(source, node);
    const unset = value && of(value);
    return unset?.variable === undefined ? undefined : unset;
  }
  if (isNot(node)) return mapped(node.operand, (value) => !value);
  const conversion = ts.isCallExpression(node) && getOwn(CONVERSIONS, nameOf(node));
  if (conversion) return mapped(node.arguments[0], conversion);
  if (ts.isCallExpression(node) && /^(?:trim|to(?:Lower|Upper)Case)$/.test(nameOf(node)))
    return mapped(receiverOf(node), (value) => value);
  if (ts.isTemplateExpression(node) && node.templateSpans.length === 1)
    return mapped(node.templateSpans[0]?.expression, (value) => `${node.head.text}${value}`);
  if (ts.isConditionalExpression(node)) {
    const condition = of(node.condition);
    const result = condition && of(condition.value ? node.whenTrue : node.whenFalse);
    return result && { value: result.value, variable: condition.variable ?? result.variable };
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const left = of(node.left);
  const operator = node.operatorToken.getText();
  if (/^[<>]=?$/.test(operator)) {
    const absent = [left, of(node.right)].find((one) => one && Number.isNaN(Number(one.value)));
    return absent && typeof absent.value !== 'string' ? { ...absent, value: false } : undefined;
  }
  if (!left) {
    // As a condition, one side may settle it whatever the other is.
    const right = operator === '&&' || operator === '||' ? of(node.right) : undefined;
    return right?.value === (operator === '||') ? right : undefined;
  }
  const ends = { '&&': !left.value, '||': Boolean(left.value), '??': left.value !== undefined }[operator];
  if (ends) return left;
  const right = of(node.right);
  if (!right || (ends === undefined && operator !== '+' && !isComparison(node))) return undefined;
  const value =
    ends === false
      ? right.value
      : operator === '+'
        ? `${left.value}${right.value}`
        : (left.value === right.value) === operator.startsWith('=');
  return { value, variable: left.variable ?? right.variable };
}

/** The variable that `process.env.X`, or an `X` that was destructured from `process.env`, reads. */
function variableNamed(source: Source, node: ts.Node): string | undefined {
  const declaration = ts.isIdentifier(node) ? source.declarationOf(node) : undefined;
  const isPicked = declaration && ts.isBindingElement(declaration) && !declaration.initializer;
  const holder = isPicked
    ? declaration.parent.parent.initializer
    : ts.isCallExpression(node)
      ? undefined
      : receiverOf(node);
  return holder && source.valueOf(holder).getText() === 'process.env'
    ? nameOf(isPicked ? declaration : node) || undefined
    : undefined;
}
