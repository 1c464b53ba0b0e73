import {
  mapValues,
  parametersOf,
  resolve,
  setOwn,
  withOperation,
  type OpenApiDocument,
  type Operation,
  type OperationObject,
  type ParameterObject,
  type ResponseObject,
} from '../spec/index.js';
import type { BoundOperation } from './binding/bound-operation.js';
import type { MiddlewarePlan } from './middleware-plan.js';
import type { MiddlewareDocument } from './middleware.js';
import type { RuntimeOptions } from './options.js';
import { anyServedErrors } from './served-errors.js';

/** The document as clients should read it: with what middleware and the error catalogue add. */
export function servedDocument(
  source: OpenApiDocument,
  operations: readonly BoundOperation[],
  middleware: MiddlewarePlan,
  options: Pick<RuntimeOptions, 'errors' | 'formatError'>,
): OpenApiDocument {
  const document = { ...source, paths: { ...source.paths }, components: { ...source.components } };
  const { components, paths } = document;
  const errorsOf = anyServedErrors(source, components, operations, options);

  for (const bound of operations.filter(({ contract }) => !contract?.hidden)) {
    const { operation } = bound;
    const additions = additionsTo(bound, middleware);
    const errors = errorsOf?.(bound);
    if (additions.length === 0 && !errors) continue;
    const own = operation.object.responses;
    const object = { ...operation.object, responses: { ...errors, ...own } };
    for (const { securitySchemes } of additions)
      if (securitySchemes) components.securitySchemes = { ...securitySchemes, ...components.securitySchemes };
    // Inner middleware goes first, since the headers of outer middleware are on its responses too.
    const extended = additions.reduceRight<OperationObject>(
      (one, addition) => extend(document, { ...operation, object: one }, addition),
      object,
    );
    const security = securityOf(bound, source, middleware);
    if (additions.some((addition) => addition.security)) extended.security = security;
    setOwn(
      paths,
      operation.path,
      withOperation(resolve(source, paths[operation.path] ?? {}), operation.method, extended),
    );
  }
  return operations.find(({ steps }) => steps)?.steps?.served(document, operations) ?? document;
}

/** What guards a route, middleware included, or `undefined` where nothing says. */
export function securityOf(
  bound: BoundOperation,
  document: OpenApiDocument,
  middleware: MiddlewarePlan,
): OpenApiDocument['security'] {
  const own = bound.operation.object.security ?? document.security;
  const added = additionsTo(bound, middleware).flatMap(({ security }) => (security ? [security] : []));
  return added.length === 0
    ? own
    : (own?.length ? own : [{}]).map((requirement) => Object.assign({}, requirement, ...added));
}

function additionsTo(bound: BoundOperation, middleware: MiddlewarePlan): MiddlewareDocument[] {
  return middleware.of(bound).flatMap(({ document }) => document ?? []);
}

function extend(
  document: OpenApiDocument,
  operation: Operation,
  { requestHeaders = {}, responseHeaders, responses }: MiddlewareDocument,
): OperationObject {
  const { object } = operation;
  const declared = parametersOf(document, operation).flatMap((parameter) =>
    parameter.in === 'header' ? [parameter.key] : [],
  );
  const headers = Object.entries(requestHeaders)
    .filter(([name]) => !declared.includes(name.toLowerCase()))
    .map(([name, header]): ParameterObject => ({ name, in: 'header', ...header }));
  const all = mapValues({ ...responses, ...object.responses }, (entry, status) => {
    if (!responseHeaders || status.startsWith('x-')) return entry;
    const response = resolve<ResponseObject>(document, entry);
    return { ...response, headers: { ...responseHeaders, ...response.headers } };
  });
  const { responses: own, ...rest } = object;
  return {
    ...rest,
    ...(headers.length > 0 && { parameters: [...(object.parameters ?? []), ...headers] }),
    ...(Object.keys(all).length > 0 && { responses: all }),
  };
}
