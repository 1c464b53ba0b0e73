import ts from 'typescript';
import { didYouMean } from '../../../spec/index.js';
import { quoted, type Finding } from '../finding.js';
import { isGuard, isRefusal, isUnread, optionValues, requestPathOf } from '../guards.js';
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
import { holdsMiddleware } from '../types.js';

/** Finds guards that are made for a role or a limit, and do not get it or do not read it. */
export function* guardSettings(source: Source): Iterable<Finding> {
  for (const node of source.nodes) {
    if (isCode(node)) yield* unreadSettings(source, node);
    if (ts.isCallExpression(node)) yield* [...absentSettings(source, node), ...strayKeys(source, node)];
  }
  yield* chosenKeys(source);
}

function* unreadSettings(source: Source, maker: Code): Iterable<Finding> {
  const unread = maker.parameters.filter((one) => isUnread(source, one));
  if (unread.length === 0) return;
  const { checker } = source;
  const takesMiddleware = (parameter: ts.Node): boolean =>
    source.typesOf(parameter).some((type) => holdsMiddleware(checker, type));
  const makesAGuard = returnsOf(maker).some((one) => isGuard(source, one));
  for (const node of unread.filter(
    (one) => makesAGuard || (one.type && !one.modifiers && takesMiddleware(one)),
  ))
    yield {
      code: 'unused-guard',
      node,
      message: `What is made here never reads \`${nameOf(node)}\`.`,
      fix: 'Use it, or start its name with _.',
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

/** Finds rate limits whose key the caller can change at will. */
function* chosenKeys(source: Source): Iterable<Finding> {
  const keys = optionValues(source, 'rateLimit', 'callerKey').map((one) => source.valueOf(one));
  for (const key of keys.filter(isCode)) {
    const reads = descendants(key.body).filter((one) => ts.isExpression(one));
    const chosen = reads.find((one) => /^(?:body|query)$/.test(requestPathOf(source, one)?.[0] ?? ''));
    // The runtime tells of a key with no principal in it.
    if (chosen && /principal/.test(key.getText()))
      yield {
        code: 'forgotten-state',
        node: chosen,
        message: `A caller starts a new count with each value of ${quoted(chosen)}.`,
        fix: 'To limit the caller, count by the principal alone.',
        mayBeMeant: true,
      };
  }
}

/** The compiler refuses an unknown key in an argument, but not in a constant that is passed. */
function* strayKeys(source: Source, call: ts.CallExpression): Iterable<Finding> {
  const maker = source.calleeOf(call);
  for (const [index, argument] of maker ? call.arguments.entries() : []) {
    const parameter = maker?.parameters[index];
    if (!parameter || !ts.isIdentifier(argument) || !ts.isObjectLiteralExpression(source.valueOf(argument)))
      continue;
    const known = source.typesOf(parameter).flatMap((type) => type.getProperties().map(({ name }) => name));
    const given = source.entriesOf(argument);
    const absent = known.filter((name) => !given.has(name));
    const stray = [...given.keys()].find((key) => !known.includes(key) && didYouMean(key, absent));
    if (stray && isGuard(source, call))
      yield {
        code: 'unused-guard',
        node: argument,
        message: `The guard of ${quoted(call)} never reads the \`${stray}\` of ${quoted(argument)}.`,
        fix: didYouMean(stray, absent).trim(),
        mayBeMeant: true,
      };
  }
}
