import type { Operation } from '../../spec/index.js';
import { docComment, HEADER, importLine, indent, quote, RUNTIME } from '../source-text.js';
import type { ControllerPlan, MethodPlan } from './plan.js';

const DECORATORS = new Map(
  ['Get', 'Post', 'Put', 'Patch', 'Delete', 'Head', 'Options'].map((name) => [name.toUpperCase(), name]),
);

/**
 * The file of a controller's abstract class. `operations` are those of its methods, in the same order.
 * A `lean` table is plain data, for the serverless bundles in which every byte counts.
 */
export function baseModule(
  plan: ControllerPlan,
  operations: Operation[],
  description: string | undefined,
  lean: boolean,
): string {
  const decorators = new Set(lean ? [] : plan.methods.map(({ method }) => DECORATORS.get(method) ?? 'Route'));
  const types = plan.methods.flatMap((method) => [method.requestType, method.responseType]);
  const imports =
    importLine('import', ['Controller', ...[...decorators].sort(), 'type Awaitable'], RUNTIME) +
    importLine('import type', types, '../types.js');
  const routes = plan.methods.map((method) => `  ${method.name}: ${routeOf(method, lean)},\n`);
  const methods = plan.methods.map(
    (method, index) => `  ${indent(signatureOf(method, operations[index]))}\n`,
  );
  return `${HEADER}${imports}
${docComment({ text: [description] })}@Controller({
${routes.join('')}})
export abstract class ${plan.baseName} {
${methods.join('\n')}}
`;
}

function routeOf({ method, path }: MethodPlan, lean: boolean): string {
  if (lean) return `{ method: ${quote(method)}, path: ${quote(path)} }`;
  const decorator = DECORATORS.get(method);
  return decorator ? `${decorator}(${quote(path)})` : `Route(${quote(method)}, ${quote(path)})`;
}

function signatureOf(method: MethodPlan, operation: Operation | undefined): string {
  const { summary, description, deprecated } = operation?.object ?? {};
  const comment = docComment({
    text: [summary, description, `\`${method.method} ${method.path}\``],
    deprecated,
  });
  return `${comment}abstract ${method.name}(request: ${method.requestType}): Awaitable<${method.responseType}>;`;
}
