import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { isGuard, isRefusal } from '../guards.js';
import type { Source } from '../source.js';
import { enclosing, isBinary, isCode, nameOf, outcomesOf } from '../syntax.js';

const CALLS_LATER = /^(?:set(?:Timeout|Immediate|Interval)|nextTick|queueMicrotask|on|once)$/;

/** Finds guards that decide too early or too late for the request. */
export function* mistimedGuards(source: Source): Iterable<Finding> {
  for (const node of source.nodes) {
    if (ts.isThrowStatement(node) && isRefusal(node.expression) && isCalledLater(enclosing(node)))
      yield {
        code: 'not-awaited',
        node,
        message: 'A callback that runs later cannot refuse the request, and its error ends the process.',
        fix: 'Wrap the call in a promise, await that, and throw after it.',
        mayBeMeant: true,
      };
    const condition = ts.isConditionalExpression(node)
      ? node.condition
      : isBinary(node, '&&')
        ? node.left
        : undefined;
    if (condition && choosesAGuard(source, node) && source.reachedFrom(condition).some(readsTheClock))
      yield {
        code: 'forgotten-state',
        node: condition,
        message: `${quoted(condition)} reads the clock once, when the guard is chosen, and not for each request.`,
        fix: "Ask it in the guard's `when`.",
        mayBeMeant: true,
      };
  }
}

/** Whether a function is given to a timer or an emitter, or is a callback in Node's style, in a call that nothing awaits. */
function isCalledLater(code: ts.Node | undefined): boolean {
  if (!isCode(code) || !ts.isCallExpression(code.parent) || !ts.isExpressionStatement(code.parent.parent))
    return false;
  const [first, second] = code.parameters;
  return (
    CALLS_LATER.test(nameOf(code.parent)) || Boolean(first && second && /^_?err(?:or)?$/.test(nameOf(first)))
  );
}

/** Within a function that takes `next`, the choice is made for each request. */
function choosesAGuard(source: Source, node: ts.Node): boolean {
  const isPerRequest = ts.findAncestor(
    node,
    (one) => isCode(one) && one.parameters.some((each) => nameOf(each) === 'next'),
  );
  const chosen = outcomesOf(node).flatMap((one) =>
    ts.isArrayLiteralExpression(one) ? [...one.elements] : [one],
  );
  return !isPerRequest && chosen.some((one) => isGuard(source, one));
}

function readsTheClock(node: ts.Node): boolean {
  return (
    (ts.isCallExpression(node) || ts.isNewExpression(node)) &&
    /^(?:Date\.now|new Date)\(\)$/.test(node.getText())
  );
}
