import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { isGuard, isRefusal, isUnread } from '../guards.js';
import type { Source } from '../source.js';
import {
  descendants,
  isBinary,
  isCode,
  isNot,
  nameOf,
  receiverOf,
  returnsOf,
  bare,
  type Code,
} from '../syntax.js';

/** Finds guards that are made for a role or a limit, and do not get it or do not read it. */
export function* guardSettings(source: Source): Iterable<Finding> {
  for (const node of source.nodes) {
    if (isCode(node)) yield* unreadSettings(source, node);
    if (ts.isCallExpression(node)) yield* absentSettings(source, node);
  }
}

function* unreadSettings(source: Source, maker: Code): Iterable<Finding> {
  const unread = maker.parameters.filter((one) => isUnread(source, one));
  if (unread.length === 0 || !returnsOf(maker).some((one) => isGuard(source, one))) return;
  for (const node of unread)
    yield {
      code: 'unused-guard',
      node,
      message: `The guard that is made here never reads \`${nameOf(node)}\`.`,
      fix: 'Check it in the guard, or start its name with _.',
      mayBeMeant: true,
    };
}

function* absentSettings(source: Source, call: ts.CallExpression): Iterable<Finding> {
  const maker = source.calleeOf(call);
  const absent = maker?.parameters.slice(call.arguments.length).filter((one) => !one.initializer) ?? [];
  if (!maker || absent.length === 0 || call.arguments.some(ts.isSpreadElement) || !isGuard(source, call))
    return;
  const isAbsent = (node: ts.Node | undefined): boolean =>
    absent.some((one) => node && one === source.declarationOf(bare(node)));
  // Whether a condition is a no while those parameters have nothing.
  const fails = (given: ts.Node): boolean => {
    const node = bare(given);
    if (isBinary(node, '&&')) return fails(node.left) || fails(node.right);
    if (isBinary(node, '!==', '!=', '>'))
      return /^(?:undefined|null|0)$/.test(node.right.getText()) && fails(node.left);
    if (isNot(node)) return nameOf(node.operand) === 'every' && isAbsent(receiverOf(bare(node.operand)));
    return isAbsent(/^(?:length|some)$/.test(nameOf(node)) ? receiverOf(node) : node);
  };
  const isSkipped = (refusal: ts.Node): boolean =>
    descendants(maker).some(
      (one) =>
        ts.isIfStatement(one) && fails(one.expression) && descendants(one.thenStatement).includes(refusal),
    );
  const refusals = source.reachedFrom(maker).filter(isRefusal);
  if (refusals.length > 0 && refusals.every(isSkipped))
    yield {
      code: 'unused-guard',
      node: call,
      message: `With no \`${nameOf(absent[0] ?? call)}\`, the guard of ${quoted(call)} refuses nobody.`,
      fix: 'Give it one.',
      mayBeMeant: true,
    };
}
