import {
  mapValues,
  operationsOf,
  parametersOf,
  refTo,
  resolve,
  setOwn,
  templateNames,
  templatePattern,
  withOperation,
  type OpenApiDocument,
  type Operation,
  type OperationObject,
  type ParameterObject,
  type ResponseObject,
} from '../spec/index.js';
import { titleOf } from '../wire/index.js';
import type { BoundOperation } from './binding/bound-operation.js';
import type { DefinedError } from './error-catalogue.js';
import { formatted } from './error-response.js';
import type { MiddlewarePlan } from './middleware-plan.js';
import type { MiddlewareDocument } from './middleware.js';
import type { RuntimeOptions } from './options.js';
import type { ErrorFormat } from './problem.js';

type AnyError = DefinedError<never>;

/** The document as clients should read it: with what middleware and the error catalogue add. */
export function servedDocument(
  source: OpenApiDocument,
  operations: readonly BoundOperation[],
  middleware: MiddlewarePlan,
  { errors: defined = {}, formatError }: Pick<RuntimeOptions, 'errors' | 'formatError'>,
): OpenApiDocument {
  const document = { ...source, paths: { ...source.paths }, components: { ...source.components } };
  const { components, paths } = document;
  const catalogue = Object.values(defined);
  for (const error of new Set([
    ...catalogue,
    ...operations.flatMap(({ contract }) => contract?.errors ?? []),
  ])) {
    components.responses = { [error.code]: responseOf([error], formatError), ...components.responses };
  }

  for (const bound of operations.filter(({ contract }) => !contract?.hidden)) {
    const { operation, contract } = bound;
    const additions = additionsTo(bound, middleware);
    const errors = [
      ...new Set([
        ...catalogue.filter((error) => error.entry.operations?.includes(operation.id)),
        ...(contract?.errors ?? []),
      ]),
    ];
    if (additions.length + errors.length === 0) continue;
    const object = { ...operation.object, responses: { ...operation.object.responses } };
    for (const status of new Set(errors.map((error) => String(error.entry.status)))) {
      const thrown = errors.filter((error) => String(error.entry.status) === status);
      const [only] =
        thrown.length === 1 && !source.components?.responses?.[thrown[0]?.code ?? ''] ? thrown : [];
      object.responses[status] ??= only
        ? { $ref: refTo(['components', 'responses', only.code]) }
        : responseOf(thrown, formatError);
    }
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
  joinEqualPaths(document, operations);
  const needs32 = operations.some(
    ({ operation, contract }) =>
      contract &&
      !contract.hidden &&
      !/^(?:GET|PUT|POST|DELETE|OPTIONS|HEAD|PATCH|TRACE)$/.test(operation.method),
  );
  return needs32 && document.openapi < '3.2' ? { ...document, openapi: '3.2.0' } : document;
}

/** OpenAPI forbids `/users/{id}` beside `/users/{userId}`, so a hand-written route takes the names that came first. */
function joinEqualPaths(
  document: OpenApiDocument & { paths: object },
  operations: readonly BoundOperation[],
): void {
  const { paths } = document;
  const written = new Set(operations.flatMap(({ operation, contract }) => (contract ? operation.path : [])));
  for (const { operation, contract } of operations) if (!contract) written.delete(operation.path);
  const first = new Map<string, string>();
  for (const [path, item] of Object.entries(paths)) {
    const kept = first.get(templatePattern(path));
    if (kept === undefined) first.set(templatePattern(path), path);
    if (kept === undefined || !written.has(path)) continue;
    const nameOf = (name: string): string => templateNames(kept)[templateNames(path).indexOf(name)] ?? name;
    for (const { method, object } of operationsOf(document, { [path]: item })) {
      const parameters = (object.parameters as ParameterObject[]).map((one) =>
        one.in === 'path' ? { ...one, name: nameOf(one.name) } : one,
      );
      paths[kept] = withOperation(resolve(document, paths[kept] ?? {}), method, { ...object, parameters });
    }
    delete paths[path];
  }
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

/** The examples come from the API's own formatter, so they show what is really sent. */
function responseOf(errors: readonly AnyError[], formatError: ErrorFormat | undefined): ResponseObject {
  const request = { method: 'GET', url: '/', headers: {}, signal: new AbortController().signal };
  const shown = errors.map(({ code, entry: { status, message, description } }) => {
    const detail = typeof message === 'string' ? message : description;
    const problem = { title: titleOf(status), code, status, ...(detail && { detail }) };
    return {
      code,
      about: description ?? detail ?? code,
      ...formatted(formatError, problem, { request, operation: undefined }),
    };
  });
  const contentType = shown[0]?.contentType ?? '';
  const text = { type: 'string' as const };
  const properties = {
    title: text,
    status: { type: 'integer' as const },
    code: { ...text, enum: errors.map(({ code }) => code) },
    detail: text,
  };
  const schema =
    contentType === 'application/problem+json'
      ? { type: 'object' as const, properties, required: ['title', 'status'] }
      : {};
  const examples = Object.fromEntries(
    shown.map(({ code, about, body }) => [code, { summary: about, value: body }]),
  );
  return {
    description: shown.map(({ about }) => about).join('\n\n'),
    content: { [contentType]: { schema, examples } },
  };
}
