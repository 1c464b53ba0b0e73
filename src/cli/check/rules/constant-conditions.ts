import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { membersOf, type Source } from '../source.js';
import { bare, enclosing, isBinary, isCode, isNot, memberValue, nameOf, returnsOf } from '../syntax.js';
import * as is from '../types.js';

/** Finds values that are taken for a yes or a no, and are always a yes. */
export function* constantConditions(source: Source): Iterable<Finding> {
  for (const node of source.nodes) {
    if (isBinary(node, '&&', '||', ',') && isLayer(source, node.left)) {
      const [lost, kept] =
        node.operatorToken.kind === ts.SyntaxKind.BarBarToken
          ? [node.right, node.left]
          : [node.left, node.right];
      if (isLayer(source, node.right))
        yield {
          code: 'dropped-guard',
          node: lost,
          message: `JavaScript keeps only ${quoted(kept)} here, so ${quoted(lost)} never runs.`,
          fix: 'To run both, list both. To admit on either, write one guard that tries both.',
        };
      continue;
    }
    for (const one of [...conditionsIn(node), ...verdictsOf(source, node)]) {
      // A second pair of brackets is the usual way to say that it is meant.
      const last = isBinary(one, '&&', '||') ? one.right : one;
      const isMeant = ts.isParenthesizedExpression(last) && !ts.isArrowFunction(last.parent);
      const value = bare(last);
      if (isBinary(value, '=') && !isMeant && !ts.isWhileStatement(node))
        yield {
          code: 'constant-condition',
          node: value,
          message: `${quoted(value)} assigns, and compares nothing.`,
          fix: 'Write ===.',
        };
    }
    if (
      ts.isPropertyAccessExpression(node) &&
      nameOf(node) === 'length' &&
      isListOfVerdicts(source, node.expression)
    )
      yield {
        code: 'constant-condition',
        node,
        message: 'map() keeps every item, so this length says nothing of what matched.',
        fix: 'Use some() or filter().',
      };
    const verdicts = verdictsOf(source, node)
      .filter((one) => !isPromised(source, one))
      .flatMap(operandsOf);
    for (const condition of [...conditionsIn(node).flatMap(operandsOf), ...verdicts]) {
      const finding = constantOf(
        source,
        condition,
        verdicts.includes(condition) && saysNo(condition) && /^(?:refine|every|some)$/.test(nameOf(node)),
      );
      if (finding) yield finding;
    }
  }
}

/** Whether an object is made to give a no, or a verdict that may be one, as in `{ valid: false, reason }`. */
function saysNo(node: ts.Node): boolean {
  if (ts.isNewExpression(node)) return /Error$/.test(nameOf(node));
  return (
    ts.isObjectLiteralExpression(node) &&
    node.properties.some(
      (one) =>
        /^(?:success|(?:isV|v)alid|allowed|ok|errors?)$/.test(nameOf(one)) &&
        memberValue(one).getText() !== 'true',
    )
  );
}

/** Whether an expression is always middleware, a list of it, a list of security requirements or a schema. */
function isLayer(source: Source, node: ts.Node): boolean {
  const { checker } = source;
  return (
    !ts.isElementAccessExpression(bare(node)) &&
    source.typesOf(node).every((type) => is.isStandardSchema(type) || is.holdsMiddleware(checker, type))
  );
}

function conditionsIn(node: ts.Node): ts.Node[] {
  if (ts.isIfStatement(node) || ts.isWhileStatement(node)) return [node.expression];
  if (ts.isConditionalExpression(node)) return [node.condition];
  if (isNot(node)) return [node.operand];
  if (isBinary(node, '&&', '||')) return [node.left];
  if (ts.isCallExpression(node) && /^(?:Boolean|assert|ok|invariant)$/.test(nameOf(node)))
    return node.arguments.slice(0, 1);
  return isCode(node) && /^(?:only|when)$/.test(nameOf(ts.isMethodDeclaration(node) ? node : node.parent))
    ? returnsOf(node).filter((one) => !isCode(bare(one)))
    : [];
}

/** What the callback of `find` and its kin returns. */
function verdictsOf(source: Source, node: ts.Node): ts.Node[] {
  const isSearch =
    ts.isCallExpression(node) && /^(?:some|every|filter|refine|find(?:Last)?(?:Index)?)$/.test(nameOf(node));
  const callback = isSearch && node.arguments[0] ? source.valueOf(node.arguments[0]) : undefined;
  return isCode(callback) ? returnsOf(callback) : [];
}

function isListOfVerdicts(source: Source, given: ts.Node): boolean {
  const node = bare(given);
  if (!ts.isCallExpression(node) || nameOf(node) !== 'map') return false;
  const results = node.arguments.slice(0, 1).flatMap((one) => source.typesOf(one).flatMap(is.returnTypesOf));
  return results.length > 0 && results.every(is.isBoolean);
}

/** `refine` waits for a promise, and another rule tells of the list's methods that do not. */
function isPromised(source: Source, node: ts.Node): boolean {
  return source.typesOf(node).some(is.isPromise);
}

/** The left side of `&&` and `||` is a condition of its own, so only the right is left to give. */
function operandsOf(given: ts.Node): ts.Node[] {
  const node = bare(given);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(operandsOf);
  return isBinary(node, '&&', '||') ? operandsOf(node.right) : [node];
}

function constantOf(source: Source, node: ts.Node, isVerdict: boolean): Finding | undefined {
  const types = source.typesOf(node);
  const value = source.valueOf(node);
  const constant = (why: string, fix: string): Finding => ({
    code: 'constant-condition',
    node,
    message: `${quoted(node)} ${why}.`,
    fix,
  });
  const isOptional = types.some(is.isNullish);
  const givesAVerdict = (type: ts.Type): boolean =>
    membersOf(source.checker.getAwaitedType(type) ?? type).some(is.isBoolean);
  // A promise that may be absent is rightly tested, as one in a cache is.
  const isMeant =
    isOptional && !(ts.isCallExpression(value) && ts.isOptionalChain(value) && types.some(givesAVerdict));
  if (types.some(is.isPromise) && !isMeant && !ts.isElementAccessExpression(value))
    return {
      code: 'not-awaited',
      node,
      message: `${quoted(node)} is a promise, which always counts as a yes.`,
      fix: 'Await it.',
    };
  if (ts.isElementAccessExpression(value)) return undefined;
  const present = types.filter((type) => !is.isNullish(type));
  const declaration = source.declarationOf(node);
  const isMethod = declaration && isCode(declaration) && source.owns(declaration);
  if (present.length > 0 && present.every(is.isFunction) && (isMethod || present.length === types.length))
    return present.flatMap(is.returnTypesOf).some((type) => is.isBoolean(type) || is.isPromise(type))
      ? constant('is a function, which always counts as a yes', 'Call it.')
      : undefined;
  if (
    (ts.isStringLiteralLike(node) && node.text !== '') ||
    (ts.isTemplateExpression(node) && node.head.text !== '')
  )
    return constant(
      'is text, which always counts as a yes',
      'Give a boolean: repeat a comparison on each side of the operator, and pass a message apart.',
    );
  const isMadeHere = [
    ts.isObjectLiteralExpression,
    ts.isArrayLiteralExpression,
    ts.isNewExpression,
    ts.isRegularExpressionLiteral,
  ].some((test) => test(node));
  if (isMadeHere && (isVerdict || nameOf(enclosing(node)?.parent ?? node) === 'refine'))
    return constant(
      'is an object, which always counts as a yes',
      'Give a boolean, and pass a message apart.',
    );
  if (!ts.isCallExpression(value)) return undefined;
  if (
    /^(?:indexOf|findIndex|search)$/.test(nameOf(value)) &&
    present.every(({ flags }) => flags & ts.TypeFlags.NumberLike)
  )
    return constant('is -1 where nothing is found, which counts as a yes', 'Use includes() or some().');
  const isOrder =
    /^(?:compare|localeCompare)$/.test(nameOf(value)) &&
    present.every(({ flags }) => flags & ts.TypeFlags.NumberLike);
  // `a || b` chains the keys of a sort, `!` asks for equality, and an `if` may well refuse on a difference.
  if (isOrder && !isNot(node.parent) && !isBinary(node.parent, '||') && !ts.isIfStatement(node.parent))
    return constant('is 0 where the two are equal, so a difference counts as a yes', 'Compare it with 0.');
  if (isOptional || types.length === 0) return undefined;
  if (present.every((type) => is.isMiddleware(source.checker, type)))
    return constant(
      'makes middleware, which checks nobody here and always counts as a yes',
      'Give it to @Use(…) or to `middleware`.',
    );
  if (present.every((type) => source.checker.isArrayLikeType(type) && !is.isUntyped(type)))
    return constant(
      'is a list, which counts as a yes even when it is empty',
      nameOf(value) === 'map' ? 'Use some().' : 'Test its length, or use some().',
    );
  return present.every(is.isVerdict)
    ? constant(
        'is an object, which counts as a yes whatever it says',
        'Test the property that holds the verdict.',
      )
    : undefined;
}
