import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import {
  isGuard,
  isInside,
  isRefusal,
  optionValues,
  refuses,
  requestPathOf,
  securityHandlers,
} from '../guards.js';
import type { Source } from '../source.js';
import {
  bare,
  descendants,
  enclosing,
  isBinary,
  isCode,
  isComparison,
  isNot,
  memberValue,
  nameOf,
  receiverOf,
  returnsOf,
  type Code,
} from '../syntax.js';
import { isNullish, isUntyped } from '../types.js';

const SWITCHES = /^(?:strictSecurity|validate|requests|stripResponses|requireExpiry|issuer|audience)$/;
const REQUIREMENTS = /^(?:security|defaultSecurity)$/;
const FIX = 'Stop the start if the variable is not set, or let only a value turn the check off.';

/** What an expression comes to with no environment variables, and the first of those that it reads. */
interface Unset {
  value: unknown;
  variable?: string;
}

/** Finds guards that are off, or admit a stranger, on a machine where an environment variable is not set. */
export function* unsetVariables(source: Source): Iterable<Finding> {
  const handlers = securityHandlers(source);
  const required = requiredVariables(source);
  function* report(node: ts.Node, unset: Unset | undefined, then: string): Iterable<Finding> {
    if (unset?.variable !== undefined && !required.has(unset.variable))
      yield {
        code: 'unset-variable',
        node,
        message: `Where ${unset.variable} is not set, ${then}.`,
        fix: FIX,
      };
  }

  for (const secret of optionValues(source, 'jwt', 'secret')) {
    const unset = withoutEnvironment(source, secret);
    if (unset?.value) yield* report(secret, unset, 'anyone who knows this text can sign tokens');
  }
  for (const node of source.nodes) {
    if (isComparison(node))
      yield* report(
        node,
        matchedByAStranger(source, node, handlers),
        `a caller with no secret passes ${quoted(node)}`,
      );
    if (ts.isObjectLiteralExpression(node)) {
      for (const member of node.properties)
        yield* report(member, switchedOff(source, member), `\`${nameOf(member)}\` turns a check off`);
    }
    const [condition, whenTrue, whenFalse] = branchesOf(node);
    const unset = condition && withoutEnvironment(source, condition);
    if (!condition || unset?.variable === undefined) continue;
    const [taken, skipped] = unset.value ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
    if (skipped && holdsGuard(source, skipped) && !(taken && holdsGuard(source, taken)))
      yield* report(condition, unset, 'a guard is left out');
    else if (taken && admits(source, taken, handlers))
      yield* report(condition, unset, 'every caller is let in');
  }
}

function branchesOf(node: ts.Node): (ts.Node | undefined)[] {
  if (ts.isIfStatement(node)) return [node.expression, node.thenStatement, node.elseStatement];
  if (ts.isConditionalExpression(node)) return [node.condition, node.whenTrue, node.whenFalse];
  return isBinary(node, '&&') && !ts.isIfStatement(node.parent) ? [node.left, node.right] : [];
}

function holdsGuard(source: Source, branch: ts.Node): boolean {
  const isRequirement =
    ts.isArrayLiteralExpression(branch) &&
    branch.elements.length > 0 &&
    REQUIREMENTS.test(nameOf(branch.parent.parent));
  return (
    isRequirement ||
    refuses(source, branch) ||
    source
      .reachedFrom(branch)
      .some(
        (one) =>
          source.ours(one) === 'jwt' || (ts.isPropertyAssignment(one) && REQUIREMENTS.test(nameOf(one))),
      )
  );
}

/** Whether a branch lets the caller in, before a security handler or a guard has looked. */
function admits(source: Source, branch: ts.Node, handlers: readonly Code[]): boolean {
  const code = enclosing(branch);
  const exit = descendants(branch, true).find(ts.isReturnStatement);
  if (!code || !exit || descendants(branch).some(isRefusal)) return false;
  if (handlers.includes(code))
    return exit.expression !== undefined && !/^(?:false|null|undefined)$/.test(exit.expression.getText());
  return (!exit.expression || nameOf(exit.expression) === 'next') && refuses(source, code);
}

function switchedOff(source: Source, member: ts.ObjectLiteralElementLike): Unset | undefined {
  const key = nameOf(member);
  if (key === 'when' || key === 'only') {
    const code = source.valueOf(memberValue(member));
    const [result] = isCode(code) && isGuard(source, member.parent) ? returnsOf(code) : [];
    const unset = result && withoutEnvironment(source, result);
    return unset?.value ? undefined : unset;
  }
  const unset = SWITCHES.test(key) ? withoutEnvironment(source, memberValue(member)) : undefined;
  return unset?.value === false ? unset : undefined;
}

/** `header === process.env.KEY` holds for a request with no header, and `Bearer ${…}` for one that spells out "undefined". */
function matchedByAStranger(
  source: Source,
  node: ts.BinaryExpression,
  handlers: readonly Code[],
): Unset | undefined {
  for (const [secret, sent] of [
    [node.left, node.right],
    [node.right, node.left],
  ] as const) {
    const unset = withoutEnvironment(source, secret);
    if (unset?.variable === undefined || withoutEnvironment(source, sent)) continue;
    const code = enclosing(node);
    if (!code || !(isInside(node, handlers) || requestPathOf(source, sent) || refuses(source, code)))
      continue;
    const mayBeAbsent = source.typesOf(sent).some((type) => isNullish(type) || isUntyped(type));
    if (unset.value === undefined ? mayBeAbsent : unset.value !== '' || !isInside(node, handlers))
      return unset;
  }
  return undefined;
}

/** The variables without which the code throws, exits or refuses. */
function requiredVariables(source: Source): Set<string> {
  const stops = (node: ts.Node): boolean =>
    ts.isThrowStatement(node) ||
    isRefusal(node) ||
    nameOf(node) === 'exit' ||
    node.getText() === 'return false;';
  const conditions = source.nodes.flatMap((node): [ts.Node, boolean][] => {
    if (ts.isIfStatement(node) && descendants(node.thenStatement, true).some(stops))
      return eitherOf(node.expression).map((one) => [one, true]);
    const [asserted] =
      ts.isCallExpression(node) && /^(?:assert|ok|invariant)$/.test(nameOf(node)) ? node.arguments : [];
    return asserted ? [[asserted, false]] : [];
  });
  return new Set(
    conditions.flatMap(([condition, stopsOn]) => {
      const unset = withoutEnvironment(source, condition);
      return unset && Boolean(unset.value) === stopsOn ? (unset.variable ?? []) : [];
    }),
  );
}

function eitherOf(given: ts.Node): ts.Node[] {
  const node = bare(given);
  return isBinary(node, '||') ? [node.left, node.right].flatMap(eitherOf) : [node];
}

/** `undefined` where the value depends on more than the environment. */
function withoutEnvironment(source: Source, given: ts.Node, depth = 0): Unset | undefined {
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
  if (isNot(node)) return mapped(node.operand, (value) => !value);
  if (ts.isCallExpression(node) && /^(?:Boolean|String)$/.test(nameOf(node)))
    return mapped(node.arguments[0], nameOf(node) === 'String' ? String : Boolean);
  if (ts.isTemplateExpression(node) && node.templateSpans.length === 1)
    return mapped(node.templateSpans[0]?.expression, (value) => `${node.head.text}${value}`);
  if (ts.isConditionalExpression(node)) {
    const condition = of(node.condition);
    const result = condition && of(condition.value ? node.whenTrue : node.whenFalse);
    return result && { value: result.value, variable: condition.variable ?? result.variable };
  }
  const left = ts.isBinaryExpression(node) ? of(node.left) : undefined;
  if (!left || !ts.isBinaryExpression(node)) return undefined;
  const operator = node.operatorToken.getText();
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
