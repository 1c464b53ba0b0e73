import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { optionValues } from '../guards.js';
import { routesIn } from '../routes.js';
import type { Source } from '../source.js';
import { descendants, isCode, isInAType, nameOf } from '../syntax.js';

const ENFORCED = ['security', 'middleware', 'path', 'query', 'headers', 'cookies', 'body'];

/** Finds contracts and checks that were written for one place, and that it was not given. */
export function* idleContracts(source: Source): Iterable<Finding> {
  for (const { contract, handler } of routesIn(source)) {
    if (!contract || !handler) continue;
    const given = source.valueOf(contract);
    for (const query of [...handler.parameters, ...(handler.type ? [handler.type] : [])].flatMap((one) =>
      contractsIn(source, one),
    )) {
      const meant = source.valueOf(query);
      const entries = source.entriesOf(given);
      // A contract that spreads another and adds to it still has all of that.
      const lost = [...source.entriesOf(meant)].filter(
        ([key, value]) => ENFORCED.includes(key) && !isKept(source, value, entries.get(key)),
      );
      if (meant === given || lost.length === 0 || entries.size === 0) continue;
      yield {
        code: 'wrong-contract',
        node: contract,
        message: `The handler is typed by ${quoted(query)}, but the route does not have its ${lost.map(([key]) => key).join(' and ')}.`,
        fix: `Give the route ${quoted(query)}.`,
      };
    }
  }
  yield* misplacedChecks(source);
  yield* crossedEntries(source);
  for (const node of source.nodes.filter(ts.isVariableDeclaration)) {
    const entries =
      node.initializer && ts.isIdentifier(node.name) ? source.entriesOf(node.initializer) : undefined;
    const security = entries?.get('security');
    const guards = (security && !isEmptyList(source.valueOf(security))) || entries?.has('middleware');
    if (guards && entries?.has('responses') && source.referencesTo(node).every(isInAType))
      yield {
        code: 'wrong-contract',
        node: node.name,
        message: `No route is given the contract \`${nameOf(node)}\`, so it guards nothing.`,
        fix: 'Give it to its route, or delete it.',
      };
  }
}

/** A check of `validate.custom` may take the request of any operation, so its type does not hold it to its key. */
function* misplacedChecks(source: Source): Iterable<Finding> {
  const plain = (name: string): string => name.replace(/[^\p{L}\d]/gu, '').toLowerCase();
  const tables = optionValues(source, 'createApi', 'validate').flatMap(
    (one) => source.entriesOf(one).get('custom') ?? [],
  );
  const checks = tables.flatMap((table) =>
    [...source.entriesOf(table)].map(([id, node]) => ({ id, node, code: source.valueOf(node) })),
  );
  for (const { id, node, code } of checks) {
    const type = isCode(code) ? code.parameters[0]?.type : undefined;
    const name = type && ts.isTypeReferenceNode(type) ? plain(nameOf(type.typeName)) : '';
    const meant = source.operations.find((one) => `${plain(one.id)}request` === name)?.id;
    if (meant !== undefined && !checks.some((one) => one.code === code && one.id === meant))
      yield {
        code: 'wrong-contract',
        node,
        message: `This check takes the request of ${meant}, but runs for ${id}.`,
        fix: `Give it the key ${meant}.`,
        mayBeMeant: true,
      };
  }
}

/** An entry whose value is named after another key of its table, which has a different value, is in the wrong place. */
function* crossedEntries(source: Source): Iterable<Finding> {
  for (const option of ['security', 'formats', 'keywords']) {
    for (const entries of optionValues(source, 'createApi', option).map((one) => source.entriesOf(one))) {
      for (const [key, node] of entries) {
        const own = ts.isIdentifier(node) && node.text !== key ? entries.get(node.text) : undefined;
        if (own && source.valueOf(own) !== source.valueOf(node))
          yield {
            code: 'wrong-contract',
            node,
            message: `${quoted(node)} stands under ${key} in \`${option}\`, and something else under its own name.`,
            fix: 'Have the two been swapped?',
            mayBeMeant: true,
          };
      }
    }
  }
}

/** The `x` of each `RequestOf<typeof x>` and `ResponseOf<typeof x>` under a node. */
function contractsIn(source: Source, root: ts.Node): ts.Node[] {
  return descendants(root)
    .filter(ts.isTypeReferenceNode)
    .filter(({ typeName }) => /^Re(?:quest|sponse)Of$/.test(source.ours(typeName)))
    .flatMap(({ typeArguments }) => typeArguments?.filter(ts.isTypeQueryNode) ?? [])
    .map(({ exprName }) => exprName);
}

function isKept(source: Source, meant: ts.Node, given: ts.Node | undefined): boolean {
  if (!given) return isEmptyList(source.valueOf(meant));
  const value = source.valueOf(meant);
  return source.reachedFrom(given).some((one) => source.valueOf(one).getText() === value.getText());
}

function isEmptyList(node: ts.Node): boolean {
  return ts.isArrayLiteralExpression(node) && node.elements.length === 0;
}
