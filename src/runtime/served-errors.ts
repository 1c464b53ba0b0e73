import { refTo, type OpenApiDocument, type OperationObject, type ResponseObject } from '../spec/index.js';
import { titleOf } from '../wire/index.js';
import type { BoundOperation } from './binding/bound-operation.js';
import type { DefinedError } from './defined-error.js';
import { formatted } from './error-response.js';
import type { RuntimeOptions } from './options.js';
import type { ErrorFormat } from './problem.js';

type AnyError = DefinedError<never>;

let kept: typeof servedErrors | undefined;

/** Keeps the description of errors in a lean bundle. `defineErrors` calls it. */
export function keepServedErrors(): void {
  kept = servedErrors;
}

/** `servedErrors`, unless a lean bundle defines none. */
export function anyServedErrors(
  ...given: Parameters<typeof servedErrors>
): ReturnType<typeof servedErrors> | undefined {
  return ((globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN ? kept : servedErrors)?.(...given);
}

/** Adds an API's defined errors to `components`, and makes the function that gives an operation's responses for them. */
function servedErrors(
  source: OpenApiDocument,
  components: NonNullable<OpenApiDocument['components']>,
  operations: readonly BoundOperation[],
  { errors: defined = {}, formatError }: Pick<RuntimeOptions, 'errors' | 'formatError'>,
): (bound: BoundOperation) => OperationObject['responses'] {
  const catalogue = Object.values(defined);
  for (const error of new Set([
    ...catalogue,
    ...operations.flatMap(({ contract }) => contract?.errors ?? []),
  ]))
    components.responses = { [error.code]: responseOf([error], formatError), ...components.responses };

  return ({ operation, contract }) => {
    const errors = [
      ...new Set([
        ...catalogue.filter((error) => error.entry.operations?.includes(operation.id)),
        ...(contract?.errors ?? []),
      ]),
    ];
    const responses: OperationObject['responses'] = {};
    for (const status of new Set(errors.map((error) => error.entry.status))) {
      const thrown = errors.filter((error) => error.entry.status === status);
      const [only] =
        thrown.length === 1 && !source.components?.responses?.[thrown[0]?.code ?? ''] ? thrown : [];
      responses[status] = only
        ? { $ref: refTo(['components', 'responses', only.code]) }
        : responseOf(thrown, formatError);
    }
    return errors.length > 0 ? responses : undefined;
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
