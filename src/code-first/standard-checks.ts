import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ContractSteps } from '../runtime/index.js';
import {
  bodyKindOf,
  closestTo,
  pointerStep,
  responseFor,
  setOwn,
  type Operation,
  type ParameterObject,
} from '../spec/index.js';
import type { Finding } from '../validate/index.js';
import {
  ContractViolation,
  headerOf,
  invalidValues,
  leniently,
  type DecodedRequest,
  type Fields,
  type HandlerResponse,
  type ParameterSource,
  type ReadOptions,
  type ValueError,
  type WriteOptions,
} from '../wire/index.js';
import { GROUPS, inFull, isStandard, type AnySchema, type Group, type RouteContract } from './contract.js';

type Verdict = { value: unknown; findings?: undefined } | { findings: Finding[] };

/** The steps of a contract. */
export function contractSteps(contract: RouteContract, operation: Operation): ContractSteps {
  const parts = [
    ...GROUPS.map(([group]) => [group, contract[group]] as const),
    ...Object.entries(inFull(contract.body ?? null).content),
  ];
  return {
    decodeOnly: parts.flatMap(([name, schema]) => (schema === undefined || isStandard(schema) ? [name] : [])),
    dropsUndeclared: [],
    validates: contract.validate !== false,
    checksOwnResponses: checksOwnResponses(contract),
    request: (options) => standardRequestStep(contract, operation, options),
    response: (options) => contract.responses && standardResponseStep(contract, options),
  };
}

/**
 * Makes the step in which a hand-written route's Standard Schemas validate its request, with their own
 * messages and transforms. A group with no JSON Schema to decode it by is handed over as text.
 */
function standardRequestStep(
  contract: RouteContract,
  operation: Operation,
  { validators: { shapes }, validates, limits }: ReadOptions,
): (source: ParameterSource, request: DecodedRequest, errors: ValueError[]) => Promise<void> {
  const undescribed = GROUPS.map(([group]) => group).filter((group) => {
    const schema = contract[group];
    return (
      group !== 'path' &&
      (schema === undefined || (isStandard(schema) && !('jsonSchema' in schema['~standard'])))
    );
  });
  const { content } = inFull(contract.body ?? null);
  const reserved = ((operation.object.parameters ?? []) as ParameterObject[])
    .flatMap((parameter) => (parameter.in === 'header' ? [parameter.name.toLowerCase()] : []))
    .filter((name) => ['authorization'].includes(name));

  return async (source, request, errors) => {
    for (const group of undescribed) request[group] = { ...asText(source, group), ...request[group] };
    // `Authorization` and the like are no parameters to OpenAPI, but a schema may still ask for them.
    for (const name of reserved) {
      const value = headerOf(source.request, name);
      if (value !== undefined) request.headers[name] = value;
    }
    const check = async (
      schema: AnySchema | undefined,
      key: Group | 'body',
      location: ValueError['in'],
    ): Promise<void> => {
      if (!isStandard(schema) || errors.some((error) => error.in === location)) return;
      const verdict = await verdictOf(schema, request[key]);
      if (!verdict.findings) request[key] = verdict.value as Record<string, unknown>;
      else if (validates)
        for (const finding of verdict.findings.slice(0, limits.errors))
          errors.push({ in: location, ...finding });
    };
    for (const [group, location] of GROUPS) await check(contract[group], group, location);

    const mediaType =
      request.contentType === undefined
        ? undefined
        : closestTo(Object.keys(content), request.contentType, String);
    const schema = mediaType === undefined ? undefined : content[mediaType];
    if (mediaType === undefined || !isStandard(schema) || request.body instanceof ReadableStream) return;
    if (bodyKindOf(shapes, { mediaType }) !== 'lines') return check(schema, 'body', 'body');
    request.body = checkedItems(request.body as AsyncIterable<unknown>, async (item, index) => {
      const verdict = await verdictOf(schema, item);
      if (!verdict.findings) return verdict.value;
      throw invalidValues(
        verdict.findings.map(({ pointer, message }) => ({
          in: 'body',
          pointer: `/${index}${pointer}`,
          message,
        })),
        limits.errors,
      );
    });
  };
}

/** Makes the step that passes a response through its Standard Schemas. What they give is what is sent. */
function standardResponseStep(
  contract: RouteContract,
  options: WriteOptions,
): (response: HandlerResponse) => Promise<HandlerResponse> {
  const responses = Object.entries(contract.responses ?? {}).map(([status, part]) => ({
    status,
    ...inFull(part),
  }));
  const parsed = async (schema: AnySchema | undefined, value: unknown, what: string): Promise<unknown> => {
    if (!isStandard(schema)) return value;
    const verdict = await verdictOf(schema, value);
    if (!verdict.findings) return verdict.value;
    options.report(new ContractViolation(`${what} does not fit its schema`, verdict.findings));
    return value;
  };
  return async (response) => {
    const declared = responseFor(responses, response?.status);
    if (!declared) return response;
    const { content, headers } = declared;
    const mediaType = closestTo(Object.keys(content), response.contentType, String);
    const kind = mediaType === undefined ? 'binary' : bodyKindOf(options.validators.shapes, { mediaType });
    const schema = content[mediaType ?? ''];
    const result = { ...response };
    if (headers !== undefined)
      result.headers = {
        ...response.headers,
        ...((await parsed(headers, response.headers ?? {}, 'A header')) as object),
      };
    if (kind === 'binary' || response.body === undefined || !isStandard(schema)) return result;
    result.contentType ??= mediaType;
    const items = response.body as AsyncIterable<{ data: unknown }>;
    if (kind === 'lines') result.body = checkedItems(items, (item) => parsed(schema, item, 'An item'));
    else if (kind === 'events')
      result.body = checkedItems(items, async (event) => ({
        ...event,
        data: await parsed(schema, event.data, 'An event'),
      }));
    else result.body = await parsed(schema, response.body, 'The body');
    return result;
  };
}

/** Whether Standard Schemas check every response of a route, so that ajv need not. */
function checksOwnResponses({ responses = {} }: RouteContract): boolean {
  return Object.values(responses)
    .map(inFull)
    .every(({ content, headers }) =>
      [...Object.values(content), ...(headers === undefined ? [] : [headers])].every(isStandard),
    );
}

async function verdictOf(schema: StandardSchemaV1, value: unknown): Promise<Verdict> {
  const result = await schema['~standard'].validate(value);
  if (!result.issues) return { value: result.value };
  const findings = Array.from(result.issues, ({ path = [], message }) => ({
    pointer: Array.from(path, (step) => pointerStep(String(typeof step === 'object' ? step.key : step))).join(
      '',
    ),
    message,
  }));
  return { findings };
}

async function* checkedItems<T>(
  items: AsyncIterable<T>,
  check: (item: T, index: number) => Promise<unknown>,
): AsyncGenerator<unknown> {
  let index = 0;
  for await (const item of items) yield await check(item, index++);
}

function asText(source: ParameterSource, group: Group): Record<string, unknown> {
  if (group === 'headers') return source.request.headers;
  const { values, decode }: Fields = group === 'query' ? source.queryFields : source.cookieFields;
  const texts: Record<string, unknown> = {};
  for (const [name, list] of values) {
    const decoded = (list as string[]).map((text) => leniently(decode, text));
    setOwn(texts, name, decoded.length > 1 && group === 'query' ? decoded : decoded[0]);
  }
  return texts;
}
