import ts from 'typescript';
import { getOwn, routeOf } from '../../../spec/index.js';
import { quoted, type Finding } from '../finding.js';
import { originOf, requestPathOf } from '../guards.js';
import { routesIn, type WrittenRoute } from '../routes.js';
import { membersOf, type Source } from '../source.js';
import { decoratorsOf, descendants, nameOf } from '../syntax.js';
import { isNullish, isUntyped, itemTypesOf } from '../types.js';

const GROUPS = {
  Path: 'path',
  Param: 'path',
  Query: 'query',
  Queries: 'query',
  Header: 'headers',
  Headers: 'headers',
  Cookie: 'cookies',
};

/** Finds values of a request that a handler takes for checked, and that no schema has seen. */
export function* uncheckedInput(source: Source): Iterable<Finding> {
  for (const route of routesIn(source)) yield* misplacedSchemas(source, route);
  const documented = new Set(source.operations.map(routeOf));
  for (const { method, path, contract, target } of routesIn(source)) {
    if (!target || path === undefined) continue;
    if (!contract && (source.loadsADocument || documented.has(routeOf({ method, path })))) continue;
    for (const parameter of target.parameters) yield* mistypedParameter(source, parameter, contract);
  }
  for (const node of source.nodes) {
    if (
      (ts.isPropertyAccessExpression(node) || ts.isBindingElement(node)) &&
      readsTheHostsValues(source, node)
    )
      yield {
        code: 'unchecked-input',
        node,
        message: `${quoted(node)} is the host's own value, with all that the schema would drop or convert.`,
        fix: "Use the `body`, `query` or `path` of the handler's request.",
      };
  }
}

/** A value that the handler takes from a group with no schema, while another group has a schema for its name. */
function* misplacedSchemas(source: Source, { contract, handler }: WrittenRoute): Iterable<Finding> {
  if (!contract || !handler) return;
  const groups = [...source.entriesOf(contract)].filter(([key]) =>
    /^(?:query|headers|cookies|body)$/.test(key),
  );
  for (const node of descendants(handler)) {
    const [group = '', name = ''] = ts.isCallExpression(node)
      ? [getOwn(GROUPS, source.ours(node)), node.arguments.map(nameOf)[0]]
      : ((ts.isPropertyAccessExpression(node) || ts.isBindingElement(node)) && requestPathOf(source, node)) ||
        [];
    if (!/^(?:query|headers|cookies)$/.test(group) || groups.some(([key]) => key === group)) continue;
    const [other] = groups.find(([, schema]) => declaredIn(source, schema)?.includes(name)) ?? [];
    if (other)
      yield {
        code: 'unchecked-input',
        node,
        message: `\`${name}\` is read from \`${group}\`, which has no schema. Its schema is under \`${other}\`.`,
        fix: `Move the schema to \`${group}\`.`,
      };
  }
}

function* mistypedParameter(
  source: Source,
  node: ts.ParameterDeclaration,
  contract: ts.Node | undefined,
): Iterable<Finding> {
  const { checker } = source;
  const [decorator] = decoratorsOf(node).filter((call) => getOwn(GROUPS, source.ours(call)));
  const group = decorator && getOwn(GROUPS, source.ours(decorator));
  if (!group || !node.type) return;
  const [name] = decorator.arguments.map(nameOf);
  const schema = contract && source.entriesOf(contract).get(group);
  if (contract && !schema && source.typesOf(contract).some((type) => type.getProperty(group))) return;
  const declared = schema && declaredIn(source, schema);
  if (schema && (!declared || name === undefined || declared.includes(name))) return;
  const whole = source.typesOf(node.name);
  const types =
    name === undefined
      ? whole.flatMap((type) => type.getProperties().map((one) => membersOf(checker.getTypeOfSymbol(one))))
      : [whole];
  const takesAnyText = (type: ts.Type): boolean =>
    isUntyped(type) ||
    (type.flags & ts.TypeFlags.String) !== 0 ||
    itemTypesOf(checker, type).some(takesAnyText);
  if (types.some((one) => !one.every(isNullish) && !one.some(takesAnyText)))
    yield {
      code: 'unchecked-input',
      node,
      message: `\`${nameOf(node)}\` is declared as ${quoted(node.type)}, but has no schema, so it gets any text.`,
      fix: `Describe it in the \`${group}\` of the route's contract.`,
    };
}

/** The names in the schema of a group, where those can be told. */
function declaredIn(source: Source, schema: ts.Node): string[] | undefined {
  const value = source.resultOf(schema);
  const isObjectCall = ts.isCallExpression(value) && /^(?:strictO|o)bject$/.test(nameOf(value));
  const shape = isObjectCall ? value.arguments[0] : source.entriesOf(value).get('properties');
  const names = shape ? [...source.entriesOf(shape).keys()] : [];
  return names.length > 0 ? [...names, ...names.map((one) => one.toLowerCase())] : undefined;
}

function readsTheHostsValues(source: Source, node: ts.PropertyAccessExpression | ts.BindingElement): boolean {
  if (!/^(?:body|query|params)$/.test(nameOf(node))) return false;
  const { root, keys } = originOf(source, node);
  if (keys.length === 1 && ts.isParameter(root))
    return decoratorsOf(root).some((call) => source.ours(call) === 'Req');
  if (keys.length === 1 && source.ours(root) === 'expressRequest') return true;
  return /^context\.request\.native\.\w+$/.test(requestPathOf(source, node)?.join('.') ?? '');
}
