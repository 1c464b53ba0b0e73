import type { OpenApiDocument } from '../../spec/document.js';
import { getOwn } from '../../spec/json.js';
import { operationsOf, withOperation, type Operation } from '../../spec/operation.js';
import { templatePattern } from '../../spec/path-template.js';
import { resolve } from '../../spec/reference.js';
import type { Binding } from './binding.js';
import { impliedBody, RouteDescriber } from './describe-route.js';
import type { Entry } from './route-table.js';
import { contractSteps } from './standard-checks.js';

/** Adds hand-written routes to a document and its entries. Each route refers to this, so that an app with none does not bundle it. */
export function addHandWritten(
  document: OpenApiDocument & { paths: object },
  entries: Entry[],
  bindings: Binding[],
  basePath: string,
): void {
  const patternOf = (method: string, fullPath: string): string => `${method} ${templatePattern(fullPath)}`;
  const taken = new Map(entries.map((entry) => [patternOf(entry.operation.method, entry.fullPath), entry]));
  const ids = new Set(entries.map(({ operation }) => operation.id));
  const describer = new RouteDescriber(
    document,
    bindings.flatMap(({ route }) => route.contract ?? []),
  );
  const isHidden = ({ route }: Binding): number => Number(route.contract?.hidden === true);

  for (const binding of bindings.toSorted((a, b) => isHidden(a) - isHidden(b))) {
    const { method, path, contract: given } = binding.route;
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
      const entry = { operation, fullPath, binding, contract, steps: contractSteps(contract, operation) };
      entries.push(entry);
      taken.set(patternOf(method, fullPath), entry);
      ids.add(operation.id);
    } catch (error) {
      throw new Error(`${method} ${path} (${binding.owner}): ${(error as Error).message}`, { cause: error });
    }
  }
}
