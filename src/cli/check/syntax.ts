import ts from 'typescript';

/** A function that has a body. */
export type Code = ts.FunctionLikeDeclaration & { body: ts.ConciseBody };

export function isCode(node: ts.Node | undefined): node is Code {
  return node !== undefined && ts.isFunctionLike(node) && 'body' in node && node.body !== undefined;
}

/** A node and all below it. With `ownOnly`, the functions inside it are not entered. */
export function descendants(root: ts.Node, ownOnly = false): ts.Node[] {
  const found = [root];
  for (const node of found)
    if (!ownOnly || node === root || !isCode(node)) node.forEachChild((child) => void found.push(child));
  return found;
}

/** An expression without its brackets, casts and `!`. */
export function bare(node: ts.Node): ts.Node {
  return ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
    ? bare(node.expression)
    : node;
}

/** The same, without its `await` too. */
export function unawaited(node: ts.Node): ts.Node {
  const inner = bare(node);
  return ts.isAwaitExpression(inner) ? unawaited(inner.expression) : inner;
}

/** The function that a node stands in. */
export function enclosing(node: ts.Node): Code | undefined {
  return ts.findAncestor(node.parent, isCode);
}

/** The expressions that a function returns. */
export function returnsOf(code: Code): ts.Expression[] {
  if (!ts.isBlock(code.body)) return [code.body];
  return descendants(code, true).flatMap((node) => (ts.isReturnStatement(node) && node.expression) || []);
}

/** The last name in an expression, or the name of a declaration: `b` of `a.b`, `a['b']` and `a.b()`. */
export function nameOf(given: ts.Node): string {
  const node = bare(given);
  if (ts.isMemberName(node) || ts.isStringLiteralLike(node)) return node.text;
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return nameOf(node.expression);
  if (ts.isElementAccessExpression(node))
    return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression.text : '';
  const { name, propertyName = name } = node as Partial<ts.BindingElement>;
  return propertyName ? nameOf(propertyName) : '';
}

/** The `a` of `a.b`, `a[b]` and `a.b()`. */
export function receiverOf(given: ts.Node): ts.Expression | undefined {
  const node = bare(ts.isCallExpression(given) ? given.expression : given);
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)
    ? node.expression
    : undefined;
}

/** Whether a node is an operation with one of these operators. */
export function isBinary(node: ts.Node, ...operators: string[]): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && operators.includes(ts.tokenToString(node.operatorToken.kind) ?? '');
}

export function isComparison(node: ts.Node): node is ts.BinaryExpression {
  return isBinary(node, '===', '!==', '==', '!=');
}

export function isNot(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

/** The expressions that a conditional or a logical one may come to. */
export function outcomesOf(given: ts.Node): ts.Node[] {
  const node = bare(given);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(outcomesOf);
  if (isBinary(node, '&&')) return outcomesOf(node.right);
  return isBinary(node, '||', '??') ? [node.left, node.right].flatMap(outcomesOf) : [node];
}

/** What a member of an object literal gives its key. */
export function memberValue(member: ts.Node): ts.Node {
  if (ts.isPropertyAssignment(member)) return member.initializer;
  return ts.isShorthandPropertyAssignment(member) ? member.name : member;
}

/** The calls in a declaration's decorators. */
export function decoratorsOf(node: ts.Node): ts.CallExpression[] {
  return ((ts.canHaveDecorators(node) && ts.getDecorators(node)) || [])
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression);
}

/** Whether a name stands in a type, where its value is not used. */
export function isInAType(node: ts.Node): boolean {
  return (
    ts.findAncestor(
      node,
      (one) => ts.isTypeQueryNode(one) || ts.isTypeReferenceNode(one) || ts.isTypeAliasDeclaration(one),
    ) !== undefined
  );
}
