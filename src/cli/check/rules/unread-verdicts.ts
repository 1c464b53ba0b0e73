import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { argumentsOf, isRefusal, securityHandlers } from '../guards.js';
import type { Source } from '../source.js';
import { bare, descendants, isBinary, isCode, nameOf, unawaited } from '../syntax.js';
import { isBoolean, isError, isNullish } from '../types.js';

/** Finds guards that pass where their answer is missing, or that never ask for it. */
export function* unreadVerdicts(source: Source): Iterable<Finding> {
  for (const node of source.nodes) {
    if (ts.isCallExpression(node)) yield* unreadCallbackResult(source, node);
    if (ts.isVariableDeclaration(node)) yield* unreadResults(source, node);
    if (ts.isIfStatement(node) && descendants(node.thenStatement).some(isRefusal))
      yield* unknownRank(source, node);
  }
  yield* laxFallbacks(source);
}

/** `const [allowed] = await Promise.all([isOwner(), isInCredit()])` drops the second answer. */
function* unreadResults(source: Source, { name, initializer }: ts.VariableDeclaration): Iterable<Finding> {
  const call = initializer && unawaited(initializer);
  if (
    !call ||
    !ts.isArrayBindingPattern(name) ||
    !ts.isCallExpression(call) ||
    call.expression.getText() !== 'Promise.all'
  )
    return;
  const [list] = call.arguments;
  if (
    !list ||
    !ts.isArrayLiteralExpression(list) ||
    name.elements.some((one) => ts.isBindingElement(one) && one.dotDotDotToken)
  )
    return;
  const isAVerdict = (type: ts.Type): boolean => isBoolean(source.checker.getAwaitedType(type) ?? type);
  for (const node of list.elements.slice(name.elements.length))
    if (source.typesOf(node).every(isAVerdict))
      yield {
        code: 'unused-result',
        node,
        message: `Nothing reads the yes or no of ${quoted(node)}.`,
        fix: 'Give it a name in the list on the left, and test it.',
        mayBeMeant: true,
      };
}

/** `compare(sent, hash, (error) => …)` has no error for a wrong password. */
function* unreadCallbackResult(source: Source, call: ts.CallExpression): Iterable<Finding> {
  const callback = call.arguments.at(-1);
  if (!isCode(callback) || callback.parameters.length !== 1) return;
  const { checker } = source;
  const [failure, result] = (
    checker.getContextualType(callback)?.getNonNullableType().getCallSignatures()[0]?.parameters ?? []
  ).map((one) => checker.getTypeOfSymbol(one).getNonNullableType());
  if (failure && result && isError(failure) && isBoolean(result) && descendants(callback).some(isRefusal))
    yield {
      code: 'unused-result',
      node: callback,
      message: `${quoted(call)} says no with the second argument of its callback, which this does not take.`,
      fix: 'Refuse the caller where that is false.',
      mayBeMeant: true,
    };
}

/** `RANK[role] < RANK[needed]` is false for a name that the table lacks, and so refuses nobody. */
function* unknownRank(source: Source, { expression }: ts.IfStatement): Iterable<Finding> {
  const refusing = (node: ts.Node): ts.Node[] =>
    isBinary(node, '||', '&&') ? [node.left, node.right].map(bare).flatMap(refusing) : [node];
  for (const node of refusing(bare(expression))) {
    const sides = isBinary(node, '<', '<=', '>', '>=')
      ? [node.left, node.right].map((one) => source.valueOf(one))
      : [];
    const lookUp = sides.filter(ts.isElementAccessExpression).find((one) => {
      const table = source.valueOf(one.expression);
      const isTested = source.nodes.some(
        (other) =>
          (isBinary(other, 'in') && source.valueOf(other.right) === table) ||
          (ts.isCallExpression(other) &&
            nameOf(other) === 'hasOwn' &&
            other.arguments.some((it) => source.valueOf(it) === table)),
      );
      return (
        ts.isObjectLiteralExpression(table) &&
        table.properties.length > 0 &&
        !isTested &&
        source.typesOf(one.expression).some((type) => type.getStringIndexType()) &&
        !source.typesOf(one).some(isNullish)
      );
    });
    if (lookUp)
      yield {
        code: 'constant-condition',
        node,
        message: `For a name that ${quoted(lookUp.expression)} lacks, this is false, so the caller passes.`,
        fix: "Type the table's keys, or refuse unless the opposite holds.",
        mayBeMeant: true,
      };
  }
}

/** One security handler that tries several `jwt()` is as lax as the laxest. */
function* laxFallbacks(source: Source): Iterable<Finding> {
  const all = argumentsOf(source, 'jwt').flatMap(([options]) => options ?? []);
  for (const code of all.length > 1 ? securityHandlers(source) : []) {
    const reached = source.reachedFrom(code);
    const own = all.filter((options) => reached.includes(options));
    for (const options of own) {
      const lacked = ['issuer', 'audience'].filter(
        (key) => !source.entriesOf(options).has(key) && own.some((other) => source.entriesOf(other).has(key)),
      );
      if (lacked.length > 0 && source.entriesOf(options).has('secret'))
        yield {
          code: 'unchecked-credential',
          node: options,
          message: `This jwt() checks no ${lacked.join(' or ')}, though another of the same security handler does.`,
          fix: 'Give it the same, or false.',
          mayBeMeant: true,
        };
    }
  }
}
