import ts from 'typescript';
import { didYouMean } from '../../../spec/index.js';
import type { Finding } from '../finding.js';
import { optionValues, originOf, requestPathOf } from '../guards.js';
import { routesIn } from '../routes.js';
import type { Source } from '../source.js';
import { isCode, isComparison, nameOf, receiverOf } from '../syntax.js';

type Subject = 'id' | 'path' | 'tags' | 'method';
type Fits = (name: string, written: string) => boolean;

const WORDS = { id: 'id', path: 'path', tags: 'tag', method: 'method' };
const BUILT_IN_PATHS = ['/docs', '/openapi.json', '/openapi.yaml', '/health', '/version'];
const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'TRACE', 'QUERY'];
const same: Fits = (name, written) => name === written;

/** Finds conditions that name an operation, a path, a tag, a method or a scheme that the API does not have. */
export function* unknownNames(source: Source): Iterable<Finding> {
  yield* unknownSchemes(source);
  const known = namesOf(source);
  for (const node of known ? source.nodes : []) {
    for (const [subject, other, fits] of comparisonsIn(source, node)) {
      const names = known?.[subject] ?? [];
      for (const literal of literalsOf(source, other)) {
        const written = nameOf(literal);
        if (names.some((name) => fits(name, written))) continue;
        yield {
          code: 'unknown-name',
          node: literal,
          message: `No operation has the ${WORDS[subject]} ${JSON.stringify(written)}, so this never matches.`,
          fix: `${didYouMean(written, names)}\`scaffold routes\` lists the operations.`,
        };
      }
    }
  }
}

/** `Principals` is the user's to declare, so its type may keep the name of a scheme that is gone. */
function* unknownSchemes(source: Source): Iterable<Finding> {
  const tables = optionValues(source, 'createApi', 'security');
  const schemes = tables
    .flatMap((one) => source.typesOf(one))
    .flatMap((type) => type.getProperties().map(({ name }) => name));
  const written = tables.flatMap((one) => [...source.entriesOf(one).keys()]);
  const names = written.length > 0 ? [...new Set([...written, ...schemes])] : [];
  for (const node of names.length > 0 ? source.nodes : []) {
    const path =
      ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)
        ? requestPathOf(source, node)
        : undefined;
    const [, holder, name, ...rest] = path ?? [];
    if (holder === 'principals' && name && rest.length === 0 && !names.includes(name))
      yield {
        code: 'unknown-name',
        node,
        message: `No security handler has the name ${JSON.stringify(name)}, so this is always undefined.`,
        fix: `Use one of ${names.join(', ')}.`,
      };
  }
}

/** `undefined` where some routes are made at run time, so that their names cannot be told. */
function namesOf(source: Source): Record<Subject, string[]> | undefined {
  const written = routesIn(source);
  if (
    source.loadsADocument ||
    written.some(({ path }) => path === undefined) ||
    written.length + source.operations.length === 0
  )
    return undefined;
  const stated = (key: string): string[] =>
    written.flatMap(({ contract }) => {
      const value = contract && source.entriesOf(contract).get(key);
      return value ? literalsOf(source, value).map(nameOf) : [];
    });
  const all = [...source.operations, ...written];
  return {
    id: [
      ...source.operations.map(({ id }) => id),
      ...stated('operationId'),
      ...[...all, ...BUILT_IN_PATHS.map((path) => ({ method: 'GET', path }))].map(
        ({ method, path }) => `${method} ${path}`,
      ),
    ],
    path: [...all.map(({ path = '' }) => path), ...BUILT_IN_PATHS],
    tags: [...source.operations.flatMap(({ object }) => object.tags ?? []), ...stated('tags')],
    method: [...METHODS, ...all.map(({ method }) => method)],
  };
}

function comparisonsIn(source: Source, node: ts.Node): [Subject, ts.Node, Fits][] {
  const pair = (
    subject: ts.Node | undefined,
    other: ts.Node | undefined,
    fits = same,
  ): [Subject, ts.Node, Fits][] => {
    const what = subject && subjectOf(source, subject);
    return what && other ? [[what, other, fits]] : [];
  };
  if (isComparison(node)) return [...pair(node.left, node.right), ...pair(node.right, node.left)];
  if (ts.isCaseClause(node)) return pair(node.parent.parent.expression, node.expression);
  if (ts.isElementAccessExpression(node)) return pair(node.argumentExpression, node.expression);
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword)
    return pair(node.left, node.right);
  if (!ts.isCallExpression(node)) return [];
  const [method, receiver, argument] = [nameOf(node), receiverOf(node), node.arguments[0]];
  if (method === 'has' || method === 'get') return pair(argument, receiver);
  if (method !== 'includes' && method !== 'startsWith' && method !== 'endsWith') return [];
  const isList = receiver && subjectOf(source, receiver) === 'tags';
  return [
    ...pair(receiver, argument, isList ? same : (name, written) => name[method](written)),
    ...(method === 'includes' && receiver && !ts.isStringLiteralLike(source.valueOf(receiver))
      ? pair(argument, receiver)
      : []),
  ];
}

/** Which part of an operation an expression is: of the argument of `only`, or of `context.operation`. */
function subjectOf(source: Source, node: ts.Node): Subject | undefined {
  const { root, keys } = originOf(source, node);
  const isOfOnly =
    ts.isParameter(root) &&
    isCode(root.parent) &&
    [root.parent, root.parent.parent].some((one) => nameOf(one) === 'only');
  const path = isOfOnly
    ? keys.join('.')
    : /^context\.operation\.(.*)/.exec(requestPathOf(source, node)?.join('.') ?? '')?.[1];
  return path !== undefined && Object.hasOwn(WORDS, path) ? (path as Subject) : undefined;
}

/** The texts in a literal, a list, a `Set`, or the keys of a table or a `Map`. */
function literalsOf(source: Source, given: ts.Node, depth = 0): ts.Node[] {
  const node = source.valueOf(ts.isSpreadElement(given) ? given.expression : given);
  if (ts.isStringLiteralLike(node)) return [node];
  if (ts.isObjectLiteralExpression(node))
    return node.properties.flatMap(({ name }) => (name && !ts.isComputedPropertyName(name) ? [name] : []));
  if (depth > 8) return [];
  if (ts.isArrayLiteralExpression(node))
    return node.elements.flatMap((one) =>
      literalsOf(source, (ts.isArrayLiteralExpression(one) && one.elements[0]) || one, depth + 1),
    );
  const [items] = (ts.isNewExpression(node) && node.arguments) || [];
  return items ? literalsOf(source, items, depth + 1) : [];
}
