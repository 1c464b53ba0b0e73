import {
  didYouMean,
  isObject,
  operationsOf,
  refKeys,
  templateNames,
  templatePattern,
  templatePosition,
  valueAt,
  withoutLabel,
  type OpenApiDocument,
  type Operation,
  type ParameterObject,
  type Reference,
} from '../../spec/index.js';
import type { Build } from '../build.js';
import type { SourceNode } from '../source-node.js';

/** Checks that each operation can be reached and told from the others. It runs even where a reference is broken. */
export function checkRoutes(document: OpenApiDocument, build: Build): void {
  const { findings } = build;
  const routes = new Map<string, Operation>();
  const ids = new Map<string, SourceNode>();
  const nodeOf = (operation: Operation): SourceNode => build.origins.get(operation.object) ?? build.root;
  const pathOf = (operation: Operation): SourceNode => build.origins.get(operation.pathItem) ?? build.root;
  for (const operation of operationsOf(document)) {
    const { method, path, object } = operation;
    const route = `${method} ${templatePattern(path)}`;
    const rival = routes.get(route);
    if (rival) {
      const message = `${method} ${path} and ${method} ${rival.path} match the same requests`;
      const fix = 'Merge the two operations, or change a literal part of one path.';
      findings.add('ambiguous-route', pathOf(operation), message, fix, pathOf(rival));
    } else routes.set(route, operation);
    if (withoutLabel(path) !== path) {
      const message = `Clients do not send what follows "${withoutLabel(path)}" in "${path}" as part of a path`;
      const fix =
        'The plain path goes to the operation with no label, else the first; write # as %23 and ? as %3F to reach another.';
      findings.add('labelled-path', pathOf(operation), message, fix);
    }
    if (object.operationId !== undefined) {
      const node = build.field(nodeOf(operation), 'operationId');
      const first = ids.get(object.operationId);
      const message = `The operationId "${object.operationId}" is used more than once`;
      if (first) findings.add('duplicate-operation-id', node, message, 'Give each operation its own.', first);
      else ids.set(object.operationId, node);
    }
    checkPathParameters(document, operation, nodeOf(operation), build);
    checkAuthorization(document, operation, nodeOf(operation), build);
  }
}

function checkPathParameters(
  document: OpenApiDocument,
  operation: Operation,
  node: SourceNode,
  build: Build,
): void {
  const { path, object, pathItem } = operation;
  const names = templateNames(path);
  const undeclared = new Set(names);
  for (const entry of [...(pathItem.parameters ?? []), ...(object.parameters ?? [])]) {
    const parameter = parameterAt(document, entry);
    if (parameter?.in !== 'path') continue;
    const placed = names[templatePosition(path, parameter.name)];
    if (placed !== undefined) {
      undeclared.delete(placed);
      continue;
    }
    const message = `The path parameter "${parameter.name}" has no place in ${path}`;
    const fix = `${didYouMean(parameter.name, names)}Add {${parameter.name}} to the path, or change its "name" or "in".`;
    build.findings.add('unplaced-path-parameter', build.origins.get(entry) ?? node, message, fix);
  }
  for (const bare of undeclared) {
    // With nothing to say otherwise, `{proxy+}` is named as it is written.
    const name = path.includes(`{${bare}}`) ? bare : path.slice(path.lastIndexOf('{') + 1, -1);
    const message = `{${name}} in ${path} has no parameter, and is read as a string`;
    build.findings.add('undeclared-path-parameter', node, message, 'Declare it with "in: path".');
    (object.parameters ??= []).push({ name, in: 'path', required: true, schema: { type: 'string' } });
  }
}

/** OpenAPI ignores this parameter, so an operation that relies on it is open. */
function checkAuthorization(
  document: OpenApiDocument,
  operation: Operation,
  node: SourceNode,
  build: Build,
): void {
  if (operation.security.length > 0) return;
  for (const entry of [...(operation.pathItem.parameters ?? []), ...(operation.object.parameters ?? [])]) {
    const parameter = parameterAt(document, entry);
    if (parameter?.in !== 'header' || !parameter.required || parameter.name.toLowerCase() !== 'authorization')
      continue;
    const message = `OpenAPI ignores a parameter named Authorization, so ${operation.method} ${operation.path} is open`;
    build.findings.add(
      'unenforced-keyword',
      build.origins.get(entry) ?? node,
      message,
      'Describe it as a security scheme, and list that under "security".',
    );
  }
}

function parameterAt(
  document: OpenApiDocument,
  entry: ParameterObject | Reference,
): ParameterObject | undefined {
  const seen = new Set<unknown>();
  let value: unknown = entry;
  while (isObject(value) && typeof value.$ref === 'string' && !seen.has(value)) {
    seen.add(value);
    value = valueAt(document, refKeys(value.$ref));
  }
  return value as ParameterObject | undefined;
}
