import { parametersOf, requestBodyOf, responsesOf, type Operation } from '../spec/operation.js';
import type { Exchange } from './exchange.js';
import type { Handler, HandlerRequest, HandlerResponse } from './handler.js';
import type { HostResponse } from './host.js';
import { HttpError, invalidValues, NotImplemented } from './http-error.js';
import type { ValueError } from './problem.js';
import { logError, refusalOf } from './refusal.js';
import { bodyStep } from './request/body.js';
import { parametersStep } from './request/parameters.js';
import type { WriteOptions } from './response/contract-violation.js';
import { acceptStep, responseStep } from './response/responses.js';
import { schemesOf, securityStep } from './security.js';
import type { Settings } from './settings.js';

/** Serves the requests of one operation. It never rejects. */
export type Pipeline = (exchange: Exchange) => Promise<HostResponse>;

/** Decides all that the document settles about one operation. A step that it does not need is left out. */
export function pipelineOf(settings: Settings, operation: Operation, handler: Handler | undefined): Pipeline {
  const { document, options, requests, limits } = settings;
  const body = requestBodyOf(document, operation);
  const responses = responsesOf(document, operation);

  const authorize = securityStep(document, operation.security, options.security ?? {});
  const negotiate = acceptStep(responses);
  const readParameters = parametersStep(requests, {
    path: operation.path,
    parameters: parametersOf(document, operation),
    credentials: schemesOf(document, operation.security),
    refuseUndeclaredQuery: options.validate?.undeclaredQuery === 'refuse',
    refuseUndeclaredHeaders: options.validate?.undeclaredHeaders === 'refuse',
  });
  const readBody = body && bodyStep(requests, document, body);
  const handle = withFallback(handler, options.unimplemented);
  const respond = responseStep(writeOptionsOf(settings, operation), responses);

  return async (exchange) => {
    try {
      if (authorize) await authorize(exchange);
      const request = emptyRequest(exchange);
      const errors: ValueError[] = [];
      readParameters(exchange, request, errors);
      if (readBody) await readBody(exchange, request, errors);
      if (errors.length > 0) throw invalidValues(errors, limits.errors);
      negotiate?.(exchange);
      return await respond(await handle(request), exchange);
    } catch (error) {
      return refusalOf(settings, error, exchange.request, exchange.operation);
    }
  };
}

function emptyRequest(context: Exchange): HandlerRequest {
  return { path: {}, query: {}, headers: {}, cookies: {}, body: undefined, contentType: undefined, context };
}

function withFallback(handler: Handler | undefined, fallback: Handler | undefined): Handler {
  if (!handler) return fallback ?? (() => Promise.reject(new NotImplemented()));
  if (!fallback) return handler;
  return async (request): Promise<HandlerResponse> => {
    try {
      return await handler(request);
    } catch (error) {
      if (error instanceof HttpError && error.status === 501) return fallback(request);
      throw error;
    }
  };
}

function writeOptionsOf(settings: Settings, operation: Operation): WriteOptions {
  const { responses = true, stripResponses = false } = settings.options.validate ?? {};
  return {
    validators: settings.responses,
    limits: settings.limits,
    validates: responses !== false,
    strips: stripResponses,
    bigints: settings.options.spec.int64 === 'bigint',
    report(violation) {
      if (responses === true) throw violation;
      if (responses === 'log') settings.logger.warn({ operation: operation.id }, violation.message);
    },
    onStreamError: (error) => logError(settings, error, operation, 'A streamed response failed'),
  };
}
