import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { isRefusal, optionValues, refuses, refusesThisCaller } from '../guards.js';
import type { Source } from '../source.js';
import { descendants, enclosing, nameOf, receiverOf } from '../syntax.js';

/** Finds code that takes a refusal, and lets the request go on. */
export function* swallowedRefusals(source: Source): Iterable<Finding> {
  yield* passesOnFailure(source);
  for (const node of source.nodes) {
    const exit = exitOverARefusal(source, node);
    if (exit)
      yield {
        code: 'swallowed-refusal',
        node: exit,
        message: 'This runs after a refusal too, and lets the request go on.',
        fix: 'Move it out of `finally`.',
      };
    if (swallows(source, node))
      yield {
        code: 'swallowed-refusal',
        node: ts.isTryStatement(node) ? (node.catchClause ?? node) : node,
        message: 'This catches a refusal, and lets the request go on.',
        fix: 'Throw it again, or move the check out.',
      };
    if (outrunsARefusal(source, node))
      yield {
        code: 'swallowed-refusal',
        node,
        message: `${quoted(node)} can succeed although one of its checks refuses the caller.`,
        fix: 'Use Promise.all().',
      };
  }
}

/** A check of `validate.custom` that finds no error where it could not look. */
function* passesOnFailure(source: Source): Iterable<Finding> {
  const checks = optionValues(source, 'createApi', 'validate')
    .flatMap((one) => source.entriesOf(one).get('custom') ?? [])
    .flatMap((table) => [...source.entriesOf(table).values()]);
  for (const node of checks.flatMap((one) => descendants(source.resultOf(one), true))) {
    const last = ts.isCatchClause(node) ? node.block.statements.at(-1) : undefined;
    if (last && /^return(?: \[\])?;?$/.test(last.getText()))
      yield {
        code: 'swallowed-refusal',
        node: last,
        message: 'Where this check fails to run, every request is valid.',
        fix: 'Let the error through, for a logged 500.',
        mayBeMeant: true,
      };
  }
}

/** `allSettled` never rejects, and `race` is settled by whichever check ends first. */
function outrunsARefusal(source: Source, node: ts.Node): boolean {
  if (!ts.isCallExpression(node) || !/^Promise\.(?:allSettled|race)$/.test(node.expression.getText()))
    return false;
  const list = source.valueOf(node.arguments[0] ?? node);
  const checks = (ts.isArrayLiteralExpression(list) ? [...list.elements] : [list]).filter((one) =>
    refusesThisCaller(source, one),
  );
  // A race of one check is against a timer.
  return nameOf(node) === 'race'
    ? checks.length > 1
    : checks.length > 0 && ts.isExpressionStatement(node.parent.parent);
}

function swallows(source: Source, node: ts.Node): boolean {
  const goesOn = (handler: ts.Node): boolean =>
    !descendants(handler).some(
      (one) =>
        ts.isThrowStatement(one) ||
        isRefusal(one) ||
        // A second way to pass, which refuses in its turn.
        (ts.isExpressionStatement(one) && refusesThisCaller(source, one)) ||
        (ts.isReturnStatement(one) && !(one.expression && nameOf(one.expression) === 'next')) ||
        (ts.isCallExpression(one) && /^(?:next|reject)$/.test(nameOf(one)) && one.arguments.length > 0),
    );
  // A call whose result is kept may be an attempt, as for a caller who is optional.
  const onlyChecks = (one: ts.Node): boolean =>
    (ts.isThrowStatement(one) && descendants(one).some(isRefusal)) ||
    (ts.isExpressionStatement(one) &&
      !ts.isBinaryExpression(one.expression) &&
      refusesThisCaller(source, one));
  if (ts.isTryStatement(node)) {
    const { tryBlock, catchClause } = node;
    const statements = descendants(tryBlock, true);
    const isLast = (enclosing(node)?.body as Partial<ts.Block> | undefined)?.statements?.at(-1) === node;
    const endsThere = isLast || statements.some((one) => ts.isReturnStatement(one) || nameOf(one) === 'next');
    const passesOn =
      catchClause &&
      descendants(catchClause).some((one) => ts.isCallExpression(one) && nameOf(one) === 'next');
    const isAttempt = endsThere && !passesOn && !followedByNext(node);
    // A loop that lists what was refused answers for each item.
    const listsIt =
      ts.isIterationStatement(node.parent.parent, false) &&
      catchClause &&
      descendants(catchClause).some((one) => ts.isCallExpression(one) && nameOf(one) === 'push');
    return (
      catchClause !== undefined &&
      !isAttempt &&
      !listsIt &&
      goesOn(catchClause) &&
      statements.some(onlyChecks)
    );
  }
  if (!ts.isCallExpression(node) || nameOf(node) !== 'catch' || !ts.isAwaitExpression(node.parent))
    return false;
  const [handler] = node.arguments;
  return (
    ts.isExpressionStatement(node.parent.parent) &&
    handler !== undefined &&
    goesOn(source.valueOf(handler)) &&
    refusesThisCaller(source, receiverOf(node) ?? node)
  );
}

/** A `return` in `finally` replaces what was thrown, and a `next` there starts the handler whatever was. */
function exitOverARefusal(source: Source, node: ts.Node): ts.Node | undefined {
  const [tried, last] = ts.isTryStatement(node)
    ? [node.tryBlock, node.finallyBlock]
    : ts.isCallExpression(node) && nameOf(node) === 'finally'
      ? [receiverOf(node), node.arguments[0]]
      : [];
  if (!tried || !last || !refuses(source, tried)) return undefined;
  return descendants(last, true).find(
    (one) =>
      (ts.isTryStatement(node) && ts.isReturnStatement(one)) || (ts.isIdentifier(one) && one.text === 'next'),
  );
}

function followedByNext(node: ts.Statement): boolean {
  const { statements = [] as readonly ts.Node[] } = node.parent as Partial<ts.Block>;
  return statements
    .slice(statements.indexOf(node) + 1)
    .some((statement) =>
      descendants(statement).some((one) => ts.isCallExpression(one) && nameOf(one) === 'next'),
    );
}
