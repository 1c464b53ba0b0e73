import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { isGuard, listedProviders, optionValues, refuses } from '../guards.js';
import { servesNothing } from '../routes.js';
import type { Source } from '../source.js';
import { decoratorsOf, enclosing, isCode, nameOf, receiverOf, returnsOf } from '../syntax.js';
import { isContext, isMiddleware } from '../types.js';

/** Finds guards that were written, and that a request does not meet or gets past. */
export function* idleGuards(source: Source): Iterable<Finding> {
  for (const node of source.nodes) {
    if (isUnusedGuard(source, node))
      yield {
        code: 'unused-guard',
        node: node.name ?? node,
        message: `Nothing uses \`${nameOf(node)}\`, so it guards nothing.`,
        fix: 'Give it to createApi, @Use(…) or a contract, or delete it.',
      };
    if (ts.isCallExpression(node)) yield* bypasses(source, node);
    const [late] = ts.isBlock(node) ? statementsAfterExit(node).filter((one) => refuses(source, one)) : [];
    if (late)
      yield {
        code: 'unused-guard',
        node: late,
        message: 'This check stands after a `return`, so it never runs.',
        fix: 'Move it up.',
      };
  }
  yield* idleSubclasses(source);
  yield* onlyProvided(source);
}

function isUnusedGuard(source: Source, node: ts.Node): node is ts.NamedDeclaration {
  const isNamed =
    ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node);
  if (!isNamed || !node.name || !ts.isIdentifier(node.name) || source.referencesTo(node).length > 0)
    return false;
  if (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Default) return false;
  if (ts.isClassDeclaration(node))
    return [node, ...node.members].some((one) => guardsOn(source, one).length > 0);
  const value = source.resultOf(node.name);
  const isHooks = source.entriesOf(value).has('beforeHandler');
  return (
    source.ours(value) === 'jwt' ||
    isGuard(source, node.name) ||
    ((isHooks || isCheck(source, value)) && refuses(source, value)) ||
    (ts.isArrayLiteralExpression(value) && value.elements.some((one) => isGuard(source, one)))
  );
}

/** A function that is local to another, takes `next` or a request's context, or is named as a check is. */
function isCheck(source: Source, node: ts.Node): boolean {
  return (
    isCode(node) &&
    (enclosing(node) !== undefined ||
      node.parameters.some((one) => nameOf(one) === 'next' || source.typesOf(one).some(isContext)) ||
      /^(?:require|assert|ensure|authori[sz]e|check|verify)[A-Z]/.test(nameOf(node) || nameOf(node.parent)))
  );
}

function guardsOn(source: Source, node: ts.Node): ts.Node[] {
  return decoratorsOf(node)
    .filter((call) => source.ours(call) === 'Use')
    .flatMap((call) => call.arguments.filter((one) => refuses(source, one)));
}

/** `@Use` runs for a route, and not when other code calls the method. */
function* bypasses(source: Source, node: ts.CallExpression): Iterable<Finding> {
  const callee = source.calleeOf(node);
  const caller = ts.findAncestor(node, ts.isMethodDeclaration);
  if (!callee || !caller || receiverOf(node)?.kind === ts.SyntaxKind.SuperKeyword) return;
  const guardsOf = (method: ts.Node): ts.Node[] =>
    [method, method.parent].flatMap((one) => guardsOn(source, one));
  // A guard on a class with no routes is out of place, which another rule says.
  const { parent } = callee;
  if (ts.isClassDeclaration(parent) && servesNothing(parent)) return;
  const own = guardsOf(caller).map((one) => one.getText());
  const missed = guardsOf(callee).find((one) => !own.includes(one.getText()));
  if (missed)
    yield {
      code: 'bypassed-guard',
      node,
      message: `A call of ${quoted(node)} does not run its guard ${quoted(missed)}.`,
      fix: `Put the same @Use on \`${nameOf(caller)}\`.`,
      // A guard of its own may be the stricter one.
      mayBeMeant: own.some((text) => !guardsOf(callee).some((one) => one.getText() === text)),
    };
}

function statementsAfterExit({ statements }: ts.Block): ts.Statement[] {
  const exit = statements.findIndex(ts.isReturnStatement);
  return exit < 0 ? [] : statements.slice(exit + 1).filter((one) => !ts.isFunctionDeclaration(one));
}

/** A provider is found by its token alone, so a subclass that is listed beside its parent does not take its place. */
function* idleSubclasses(source: Source): Iterable<Finding> {
  const listed = listedProviders(source);
  const provided = new Set(listed.map((node) => source.declarationOf(node)));
  for (const node of listed) {
    const type = source.declarationOf(node);
    if (!type || !ts.isClassLike(type) || source.referencesTo(type).some((one) => !listed.includes(one)))
      continue;
    const parent = type.heritageClauses
      ?.flatMap(({ types }) => types)
      .find(
        ({ expression }) =>
          source.declarationOf(expression) && provided.has(source.declarationOf(expression)),
      );
    if (parent)
      yield {
        code: 'unused-guard',
        node,
        message: `Nothing asks for ${quoted(node)}, and it does not replace ${quoted(parent.expression)}.`,
        fix: `Write { provide: ${nameOf(parent.expression)}, useClass: ${nameOf(node)} }.`,
        // One whose constructor starts some work needs nobody to ask for it.
        mayBeMeant: type.members.some(ts.isConstructorDeclaration),
      };
  }
}

function isAList(node: ts.Node): boolean {
  return ts.isArrayLiteralExpression(node) || (ts.isNewExpression(node) && nameOf(node) === 'Set');
}

/** Middleware or a list, such as of bans, does nothing in `providers` unless some code asks for it. */
function* onlyProvided(source: Source): Iterable<Finding> {
  for (const node of optionValues(source, 'createApi', 'providers').flatMap((one) =>
    source.reachedFrom(one),
  )) {
    const entries = ts.isObjectLiteralExpression(node) ? source.entriesOf(node) : undefined;
    const [token, factory] = [entries?.get('provide'), entries?.get('useFactory')];
    const value = isCode(factory) ? returnsOf(factory)[0] : entries?.get('useValue');
    if (!token || !value) continue;
    const isLayer = source.typesOf(value).some((type) => isMiddleware(source.checker, type));
    const isNamedElsewhere = (name: ts.Node): boolean => {
      const declaration = source.declarationOf(name);
      return declaration
        ? source.referencesTo(declaration).length > 1
        : source.nodes.some(
            (one) => one !== name && one.kind === name.kind && one.getText() === name.getText(),
          );
    };
    if (!isNamedElsewhere(token) && !isNamedElsewhere(value) && (isLayer || isAList(source.valueOf(value))))
      yield {
        code: 'unused-guard',
        node: value,
        message: `${quoted(value)} is only a provider that nothing asks for, so it has no say in any request.`,
        fix: isLayer ? 'Put it in `middleware` or @Use(…).' : 'Is another token asked for in its place?',
        mayBeMeant: !isLayer,
      };
  }
}
