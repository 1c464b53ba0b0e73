import type { Binding, BoundOperation, RouteDefinition } from '../runtime/index.js';
import {
  getOwn,
  operationsOf,
  resolve,
  templatePattern,
  withOperation,
  type OpenApiDocument,
  type Operation,
} from '../spec/index.js';
import type { RouteContract } from './contract.js';
import { impliedBody, RouteDescriber } from './describe-route.js';
import { contractSteps } from './standard-checks.js';

/** A document and its operations, with hand-written routes added. Neither of the two that are given is changed. */
export function withHandWritten(
  source: OpenApiDocument,
  documented: readonly BoundOperation[],
  bindings: readonly Binding[],
  basePath: string,
): { document: OpenApiDocument; operations: BoundOperation[] } {
  const operations = [...documented];
  if (bindings.length === 0) return { document: source, operations };
  const { components, paths } = source;
  const document = {
    ...source,
    paths: { ...paths },
    components: { ...components, schemas: { ...components?.schemas } },
  };
  const patternOf = (method: string, fullPath: string): string => `${method} ${templatePattern(fullPath)}`;
  const taken = new Map(
    operations.map((bound) => [patternOf(bound.operation.method, bound.fullPath), bound]),
  );
  const ids = new Set(operations.map(({ operation }) => operation.id));
  const describer = new RouteDescriber(
    document,
    bindings.flatMap(({ route }) => route.contract ?? []),
  );
  const isHidden = ({ route }: Binding): number => Number(route.contract?.hidden === true);

  for (const binding of bindings.toSorted((a, b) => isHidden(a) - isHidden(b))) {
    const { method, path, contract: given } = binding.route as RouteDefinition<RouteContract>;
    const fullPath = given?.atRoot ? path : basePath + path;
    const other = taken.get(patternOf(method, fullPath));
    if (other && given?.hidden) continue;
    try {
      if (other)
        throw new Error(`It cannot be told apart from ${other.operation.method} ${other.operation.path}.`);
      const contract = {
        ...given,
        body: given?.body ?? impliedBody(method, given !== undefined, binding.parameters),
      };
      const object = describer.describe(method, path, contract, binding.parameters);
      if (contract.atRoot && basePath !== '') Object.assign(object, { servers: [{ url: '/' }] });
      const [operation] = operationsOf(document, { [path]: withOperation({}, method, object) }) as [
        Operation,
      ];
      if (ids.has(operation.id) && object.operationId)
        throw new Error(`Another operation has the id "${operation.id}".`);
      const unknown = operation.security
        .flatMap(Object.keys)
        .find((name) => !getOwn(document.components?.securitySchemes, name));
      if (unknown)
        throw new Error(`The security scheme "${unknown}" is not defined. Add it to \`securitySchemes\`.`);
      if (!contract.hidden)
        document.paths[path] = withOperation(
          resolve(document, getOwn(document.paths, path) ?? {}),
          method,
          object,
        );
      const bound = { operation, fullPath, binding, contract, steps: contractSteps(contract, operation) };
      operations.push(bound);
      taken.set(patternOf(method, fullPath), bound);
      ids.add(operation.id);
    } catch (error) {
      throw new Error(`${method} ${path} (${binding.owner}): ${(error as Error).message}`, { cause: error });
    }
  }
  return { document, operations };
}
