import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { routesIn } from '../routes.js';
import type { Source } from '../source.js';
import { descendants, enclosing, isBinary, isComparison, nameOf, receiverOf } from '../syntax.js';
import * as is from '../types.js';

const COMPARES = /[Ee]qual|[Ss]ame|[Cc]ompare|[Mm]atches/;

/** Finds tests that compile, and do not ask what they seem to. */
export function* vainTests(source: Source): Iterable<Finding> {
  for (const node of source.nodes) yield* slipsAt(source, node);
}

function* slipsAt(source: Source, node: ts.Node): Iterable<Finding> {
  const vain = (why: string, fix: string): Finding => ({
    code: 'constant-condition',
    node,
    message: `${quoted(node)} ${why}.`,
    fix,
  });
  const isCollection = (type: ts.Type): boolean =>
    (source.checker.isArrayLikeType(type) && !is.isUntyped(type)) ||
    is.isNamed(type, /^(?:Readonly)?(?:Set|Map)$/);
  if (
    isBinary(node, 'in') &&
    source.typesOf(node.right).every(isCollection) &&
    source.typesOf(node.left).some(is.isText)
  )
    yield vain('looks among the keys of a collection, and not among its items', 'Use includes() or has().');
  const [one, other] = isComparison(node)
    ? [node.left, node.right]
    : ts.isCallExpression(node) && COMPARES.test(nameOf(node))
      ? node.arguments
      : [];
  if (
    one &&
    other &&
    standsFor(one) === standsFor(other) &&
    !source.typesOf(one).some(({ flags }) => flags & ts.TypeFlags.NumberLike)
  )
    yield vain('compares a value with itself', 'Name the other value. Does a parameter hide it?');
  if (
    ts.isCallExpression(node) &&
    /\bcoerce\.boolean$/.test(node.expression.getText()) &&
    !isInAContract(source, node)
  )
    yield vain('takes the text "false" for a yes', 'Use boolean(), or stringbool() for text.');
  const pattern =
    ts.isCallExpression(node) && nameOf(node) === 'test' && source.valueOf(receiverOf(node) ?? node);
  if (
    pattern &&
    ts.isRegularExpressionLiteral(pattern) &&
    /\/[a-z]*g[a-z]*$/.test(pattern.text) &&
    !enclosing(pattern) &&
    enclosing(node) &&
    !ts.isWhileStatement(node.parent)
  )
    yield vain('goes on from its last match, so it misses every second one', 'Take the flag g out.');
}

/** The same for two expressions that must have one value. A call that may do more than convert has none. */
function standsFor(node: ts.Node): unknown {
  const isPlain = descendants(node).every(
    (one) => !ts.isCallExpression(one) || /^(?:from|String|encode)$/.test(nameOf(one)),
  );
  return isPlain && !ts.isLiteralExpression(node) ? node.getText() : node;
}

/** There, text has been made a boolean before the schema sees it. */
function isInAContract(source: Source, node: ts.Node): boolean {
  return routesIn(source).some(({ contract }) => contract && source.reachedFrom(contract).includes(node));
}
