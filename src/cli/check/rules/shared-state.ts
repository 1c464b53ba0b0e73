import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { isInside, perRequestClasses, refuses, requestPathOf, securityHandlers } from '../guards.js';
import type { Source } from '../source.js';
import { bare, descendants, enclosing, isBinary, isNot, nameOf, receiverOf, type Code } from '../syntax.js';
import { isBoolean } from '../types.js';

const OF_THE_CALLER = /^context(?:$|\.(?:principals?|header|request)\b)|^(?:headers|cookies)\b/;

/** Finds something of one request's caller that is kept where every request sees it. */
export function* sharedState(source: Source): Iterable<Finding> {
  const handlers = securityHandlers(source);
  const perRequest = perRequestClasses(source);
  const isOfTheCaller = (value: ts.Node): boolean =>
    source
      .reachedFrom(value)
      .some(
        (one) =>
          OF_THE_CALLER.test(requestPathOf(source, one)?.join('.') ?? '') && !isAServiceOf(source, one),
      ) || readsCredential(source, value, handlers);
  yield* sharedVerdicts(source, isOfTheCaller);
  for (const node of source.nodes) {
    if (!enclosing(node)) continue;
    const stores = isBinary(node, '=', '??=', '||=')
      ? [{ target: node.left, value: node.right as ts.Node }]
      : ts.isCallExpression(node)
        ? settersOf(source, node)
        : [];
    for (const { target, value } of stores) {
      const holder = sharedHolderOf(source, target, perRequest);
      // `updatedBy` is a record for all to see.
      if (
        holder &&
        !/(?:By|_by)$/.test(nameOf(target)) &&
        !updates(source, target, value) &&
        !isALock(target) &&
        isOfTheCaller(value)
      )
        yield {
          code: 'shared-state',
          node,
          message: `${quoted(target)} is shared by all requests, so another may get this caller's value.`,
          fix: ts.isClassLike(holder)
            ? `Provide ${nameOf(holder)} with scope: 'request', or keep the value on the context.`
            : 'Keep the value on the context.',
        };
    }
  }
}

/** A guard that remembers its verdict, by a key that does not say whose it was. */
function* sharedVerdicts(source: Source, isOfTheCaller: (value: ts.Node) => boolean): Iterable<Finding> {
  for (const write of source.nodes.filter(ts.isCallExpression)) {
    const [code, store, [key, value]] = [enclosing(write), receiverOf(write), write.arguments];
    if (!code || !store || !key || !/^(?:add|set)$/.test(nameOf(write))) continue;
    const declaration = source.declarationOf(store);
    if (!declaration || enclosing(declaration) === code || (value && !source.typesOf(value).every(isBoolean)))
      continue;
    const own = descendants(code.body, true);
    const isLookUp = (node: ts.Node): boolean =>
      ts.isCallExpression(node) &&
      /^(?:has|get)$/.test(nameOf(node)) &&
      source.declarationOf(receiverOf(node) ?? node) === declaration;
    const skipsTheCheck = own.filter(ts.isIfStatement).some(({ expression, thenStatement: then }) => {
      if (isNot(expression))
        return isLookUp(expression.operand) && refuses(source, then) && isOfTheCaller(then);
      const last = ts.isBlock(then) ? then.statements.at(-1) : then;
      const passes =
        last && ts.isReturnStatement(last) && (!last.expression || nameOf(last.expression) === 'next');
      return isLookUp(expression) && passes;
    });
    const isAVerdict = value && own.some(isLookUp) && isOfTheCaller(value);
    if (
      (skipsTheCheck || isAVerdict) &&
      refuses(source, code) &&
      isOfTheCaller(code.body) &&
      !isOfTheCaller(key)
    )
      yield {
        code: 'shared-state',
        node: write,
        message: `${quoted(store)} keeps the verdict on one caller by ${quoted(key)} alone, so it holds for the next caller too.`,
        fix: "Put the caller's id in the key.",
        mayBeMeant: true,
      };
  }
}

/** What refuses the next caller while it has a value is meant for all to see. */
function isALock(target: ts.Node): boolean {
  return descendants(enclosing(target) ?? target, true).some(
    (one) =>
      ts.isIfStatement(one) &&
      one.end <= target.pos &&
      descendants(one.thenStatement).some(ts.isThrowStatement) &&
      descendants(one.expression).some((part) => part.getText() === target.getText() && !isNot(part.parent)),
  );
}

/** `rows = rows.filter(…)` and `rows = [...rows, row]` change a store, which is meant to be shared. */
function updates(source: Source, target: ts.Node, value: ts.Node): boolean {
  return (
    source.typesOf(target).every((type) => source.checker.isArrayLikeType(type)) &&
    descendants(value).some((one) => one.getText() === target.getText())
  );
}

/** `context` alone is the caller's, but `context.log` and what `context.resolve` gives are not. */
function isAServiceOf(source: Source, node: ts.Node): boolean {
  const holder = ts.isPropertyAccessExpression(node.parent) ? node.parent : node;
  return holder !== node && !OF_THE_CALLER.test(requestPathOf(source, holder)?.join('.') ?? '');
}

function readsCredential(source: Source, value: ts.Node, handlers: readonly Code[]): boolean {
  return (
    isInside(value, handlers) &&
    source
      .reachedFrom(value)
      .some(
        (one) =>
          ts.isIdentifier(one) &&
          handlers.some(({ parameters }) => parameters[0] === source.declarationOf(one)),
      )
  );
}

/** The assignments by which a function that is called keeps its arguments. */
function settersOf(source: Source, call: ts.CallExpression): { target: ts.Node; value: ts.Node }[] {
  const callee = source.calleeOf(call);
  return (callee ? descendants(callee, true) : []).flatMap((node) => {
    if (!isBinary(node, '=')) return [];
    const index = callee?.parameters.findIndex((one) => one === source.declarationOf(bare(node.right))) ?? -1;
    const [value, receiver] = [call.arguments[index], receiverOf(call)];
    return value && !(receiver && isFresh(source, receiver)) ? [{ target: node.left, value }] : [];
  });
}

function isFresh(source: Source, node: ts.Node): boolean {
  const value = source.valueOf(node);
  return ts.isNewExpression(value) && enclosing(value) !== undefined;
}

/** The singleton or the module's variable that an assignment writes to. A table with a key for each caller is none. */
function sharedHolderOf(
  source: Source,
  target: ts.Node,
  perRequest: ReadonlySet<ts.Node>,
): ts.Node | undefined {
  if (ts.isIdentifier(target)) {
    const declaration = source.declarationOf(target);
    return declaration && ts.isVariableDeclaration(declaration) && !enclosing(declaration)
      ? declaration
      : undefined;
  }
  if (!ts.isPropertyAccessExpression(target) || ts.findAncestor(target, ts.isConstructorDeclaration))
    return undefined;
  const receiver = bare(target.expression);
  const type = source.checker
    .getApparentType(source.checker.getTypeAtLocation(receiver))
    .getSymbol()?.valueDeclaration;
  if (type && ts.isClassLike(type) && source.owns(type))
    return perRequest.has(type) || !isSingleton(source, type) ? undefined : type;
  return ts.isIdentifier(receiver) ? sharedHolderOf(source, receiver, perRequest) : undefined;
}

/** A class that the code makes only outside functions, or leaves to the container. */
function isSingleton(source: Source, type: ts.ClassLikeDeclaration): boolean {
  return !source
    .referencesTo(type)
    .some(
      ({ parent }) =>
        ts.isNewExpression(parent) && enclosing(parent) && !isFactory(enclosing(parent) as Code),
    );
}

function isFactory(code: Code): boolean {
  return nameOf(ts.isMethodDeclaration(code) ? code : code.parent) === 'useFactory';
}
