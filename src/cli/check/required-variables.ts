import ts from 'typescript';
import { withoutEnvironment } from './environment.js';
import { isRefusal } from './guards.js';
import type { Source } from './source.js';
import { bare, descendants, isBinary, isNot, nameOf, receiverOf } from './syntax.js';

const MAY_BE_ABSENT = /^(?:optional|nullish|default|prefault|catch|fallback|devDefault)$/;

/** The environment variables without which the code throws, exits, refuses or has no such route. */
export function requiredVariables(source: Source): Set<string> {
  const conditions = source.nodes.flatMap((node): [ts.Node, boolean][] => {
    if (ts.isIfStatement(node) && descendants(node.thenStatement, true).some(stops))
      return eitherOf(node.expression).map((one) => [one, true]);
    const [asserted] =
      ts.isCallExpression(node) && /^(?:assert|ok|invariant)$/.test(nameOf(node)) ? node.arguments : [];
    return asserted ? [[asserted, false]] : [];
  });
  const tested = conditions.flatMap(([condition, stopsOn]) => {
    const short = stopsOn && isBinary(condition, '<', '<=', '===') && nameOf(condition.left) === 'length';
    const measured = short ? withoutEnvironment(source, receiverOf(condition.left) ?? condition) : undefined;
    if (measured?.value === '') return measured.variable ?? [];
    const unset = withoutEnvironment(source, condition);
    return unset && Boolean(unset.value) === stopsOn ? (unset.variable ?? []) : [];
  });
  const environments = source.nodes.filter(
    (node) => ts.isPropertyAccessExpression(node) && node.getText() === 'process.env',
  );
  return new Set([
    ...tested,
    ...source.nodes.filter(ts.isCallExpression).flatMap((call) => inAParsedObject(source, call)),
    ...source.nodes.flatMap((node) => ofOptionalRoutes(source, node)),
    ...environments.flatMap((node) => [...inASchema(source, node), ...inAList(source, node)]),
  ]);
}

/** The variables that are tested somewhere in a way that can stop the start, as one is in production alone. */
export function testedVariables(source: Source): Set<string> {
  return new Set(
    source.nodes
      .filter(ts.isIfStatement)
      .filter(
        (node) => !ts.findAncestor(node, ts.isFunctionLike) && descendants(node.thenStatement).some(stops),
      )
      .flatMap((node) => descendants(node.expression).filter(isNot))
      .flatMap((node) => withoutEnvironment(source, node.operand)?.variable ?? []),
  );
}

function stops(node: ts.Node): boolean {
  return (
    ts.isThrowStatement(node) ||
    isRefusal(node) ||
    nameOf(node) === 'exit' ||
    node.getText() === 'return false;'
  );
}

function eitherOf(given: ts.Node): ts.Node[] {
  const node = bare(given);
  return isBinary(node, '||') ? [node.left, node.right].flatMap(eitherOf) : [node];
}

/** The keys that a schema requires, where the whole environment is given to it: `Env.parse(process.env)`. */
function inASchema(source: Source, environment: ts.Node): string[] {
  const call = environment.parent;
  if (!ts.isCallExpression(call) || !call.arguments.some((one) => one === environment)) return [];
  return requiredKeys(source, call);
}

/** The same for variables that are gathered first: `Env.parse({ key: process.env.KEY })`. */
function inAParsedObject(source: Source, call: ts.CallExpression): string[] {
  const [given, schema] = [
    call.arguments.at(-1),
    call.arguments.length > 1 ? call.arguments[0] : receiverOf(call),
  ];
  if (!/^parse(?:Async)?$/.test(nameOf(call)) || !given || !schema) return [];
  const values = source.entriesOf(given);
  return requiredKeys(source, schema).flatMap((key) => {
    const value = values.get(key);
    const unset = value && withoutEnvironment(source, value);
    return unset && unset.value === undefined ? (unset.variable ?? []) : [];
  });
}

function requiredKeys(source: Source, schema: ts.Node): string[] {
  return source
    .reachedFrom(schema)
    .filter(ts.isPropertyAssignment)
    .filter(
      ({ initializer }) => !source.reachedFrom(initializer).some((one) => MAY_BE_ABSENT.test(nameOf(one))),
    )
    .map(nameOf);
}

/** The variable without which some routes are not served at all: `key ? [Get(…)] : []`. */
function ofOptionalRoutes(source: Source, node: ts.Node): string[] {
  if (!ts.isConditionalExpression(node) || node.whenFalse.getText() !== '[]') return [];
  const list = source.valueOf(node.whenTrue);
  const isRoute = (one: ts.Node): boolean =>
    /^(?:Get|Post|Put|Patch|Delete)$/.test(source.ours(source.resultOf(one)));
  const unset = withoutEnvironment(source, node.condition);
  return ts.isArrayLiteralExpression(list) &&
    list.elements.length > 0 &&
    list.elements.every(isRoute) &&
    unset?.variable &&
    !unset.value
    ? [unset.variable]
    : [];
}

/** The names that reach `process.env[name]` from a list or as an argument, where the code round it can stop. */
function inAList(source: Source, environment: ts.Node): string[] {
  const { parent } = environment;
  const name = ts.isElementAccessExpression(parent) && source.declarationOf(parent.argumentExpression);
  if (!name || !descendants(environment.getSourceFile()).some(stops)) return [];
  const holder = ts.isParameter(name) ? name.parent : name.parent.parent;
  const textsIn = (node: ts.Node | undefined): string[] =>
    (node ? source.reachedFrom(node) : []).filter(ts.isStringLiteralLike).map(({ text }) => text);
  if (ts.isForOfStatement(holder)) return descendants(holder).some(stops) ? textsIn(holder.expression) : [];
  if (ts.isCallExpression(holder.parent)) return textsIn(receiverOf(holder.parent));
  return descendants(holder).some(stops)
    ? source.nodes
        .filter(ts.isCallExpression)
        .filter((call) => call.arguments.length === 1 && source.calleeOf(call) === holder)
        .flatMap((call) => textsIn(call.arguments[0]))
    : [];
}
