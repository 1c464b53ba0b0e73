import {
  isObject,
  mapValues,
  operationsOf,
  PARAMETER_GROUPS,
  parametersOf,
  pointerKeys,
  resolve,
  responseFor,
  responsesOf,
  setOwn,
  valueAt,
  type LinkObject,
  type OpenApiDocument,
  type Operation,
  type OperationResponse,
} from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';

/** A request and its answer, both decoded. */
export interface Exchange {
  request: RequestValues;
  response: { status: number; headers: Record<string, unknown>; body: unknown };
}

const EXPRESSION = /^\$(request|response)\.(?:body(?:#(.*))?|(header|query|path)\.(.+))$/s;
const indexes = new WeakMap<OpenApiDocument, Map<string, Operation>>();

/** The requests that an answer's `links` lead to. A link with an expression that has no value is left out. */
export function linkedValues(
  document: OpenApiDocument,
  operation: Operation,
  exchange: Exchange,
): { target: Operation; values: RequestValues }[] {
  const response = responseFor(responsesOf(document, operation), exchange.response.status);
  return (response ? linksOf(document, response) : []).flatMap(({ link, target }) => {
    let complete = true;
    const valueOf = (given: unknown): unknown => {
      if (Array.isArray(given)) return given.map(valueOf);
      if (isObject(given)) return mapValues(given, valueOf);
      const value = typeof given === 'string' ? evaluate(given, operation, exchange) : given;
      complete &&= value !== undefined && (value !== null || given === null);
      return value;
    };
    const values: RequestValues = {};
    const parameters = parametersOf(document, target);
    for (const [name, given] of Object.entries(link.parameters ?? {})) {
      const parameter =
        parameters.find((one) => name === one.name || name === `${one.in}.${one.name}`) ??
        parameters.find(
          (one) => one.in === 'header' && one.key === name.toLowerCase().replace('header.', ''),
        );
      if (parameter) setOwn((values[PARAMETER_GROUPS[parameter.in]] ??= {}), parameter.key, valueOf(given));
    }
    if (link.requestBody !== undefined) values.body = valueOf(link.requestBody);
    return complete ? [{ target, values }] : [];
  });
}

/** The links of a response that lead to an operation of this document. */
export function linksOf(
  document: OpenApiDocument,
  response: OperationResponse,
): { link: LinkObject; target: Operation }[] {
  return Object.values(response.object.links ?? {}).flatMap((entry) => {
    const link = resolve<LinkObject>(document, entry);
    const key = link.operationId === undefined ? routeOf(link.operationRef) : `id ${link.operationId}`;
    const target = indexOf(document).get(key);
    return target ? [{ link, target }] : [];
  });
}

/** The value of a runtime expression, or of text with some between braces. Other text stands for itself. */
export function evaluate(text: string, operation: Operation, exchange: Exchange): unknown {
  if (text === '$method') return operation.method;
  if (text === '$statusCode') return exchange.response.status;
  // The URL depends on where the server runs, which an exchange does not record.
  if (text === '$url') return undefined;
  const [, side, pointer = '', location, name = ''] = EXPRESSION.exec(text) ?? [];
  if (side === undefined) return interpolate(text, operation, exchange);
  const message = side === 'request' ? exchange.request : exchange.response;
  if (location === undefined) return valueAt(message.body, pointerKeys(percentDecoded(pointer)));
  return location === 'header' ? headerIn(message.headers, name) : valueAt(message, [location, name]);
}

/** A header's value, however its name is spelled. */
export function headerIn(headers: Record<string, unknown> = {}, name: string): unknown {
  return Object.entries(headers).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

/** Text without its percent-encoding, or as it is where that is malformed. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function interpolate(text: string, operation: Operation, exchange: Exchange): string | undefined {
  let complete = true;
  const result = text.replace(/\{(\$[^{}]+)\}/g, (_, expression: string) => {
    const value = evaluate(expression, operation, exchange);
    complete &&= value !== undefined && typeof value !== 'object';
    return complete ? String(value) : '';
  });
  return complete ? result : undefined;
}

function routeOf(operationRef = ''): string {
  if (!operationRef.startsWith('#/paths/')) return '';
  const keys = pointerKeys(percentDecoded(operationRef.slice(1)));
  return `${keys.at(-1)?.toUpperCase()} ${keys[1]}`;
}

function indexOf(document: OpenApiDocument): Map<string, Operation> {
  let index = indexes.get(document);
  if (!index) {
    index = new Map();
    for (const one of operationsOf(document))
      index.set(`id ${one.id}`, one).set(`${one.method} ${one.path}`, one);
    indexes.set(document, index);
  }
  return index;
}
