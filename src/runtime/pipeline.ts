import { getOwn } from '../spec/json.js';
import { parametersOf, requestBodyOf, responsesOf } from '../spec/operation.js';
import type { Exchange } from './exchange.js';
import type { Handler, HandlerRequest, HandlerResponse } from './handler.js';
import { withCompletion, withHandlerHooks } from './hooks.js';
import type { HostResponse } from './host.js';
import { HttpError, invalidValues, NotImplemented } from './http-error.js';
import { withFields } from './logger.js';
import { middlewareFor, withMiddleware } from './middleware/onion.js';
import type { ValueError } from './problem.js';
import { refusalOf } from './refusal.js';
import { bodyStep } from './request/body.js';
import { parametersStep } from './request/parameters.js';
import type { WriteOptions } from './response/contract-violation.js';
import { acceptStep, responseStep } from './response/responses.js';
import type { Entry } from './routes/route-table.js';
import { schemesOf, securityStep } from './security.js';
import type { Settings } from './settings.js';

/** Serves the requests of one operation. It never rejects. */
export type Pipeline = (exchange: Exchange) => Promise<HostResponse>;

/** Decides all that the document settles about one operation. A step that it does not need is left out. */
export function pipelineOf(settings: Settings, entry: Entry): Pipeline {
  const { document, options, requests, limits } = settings;
  const { operation, steps, binding } = entry;
  const body = requestBodyOf(document, operation);
  const responses = responsesOf(document, operation);
  const writing = writeOptionsOf(settings, entry);

  const authorize = securityStep(document, operation.security, options.security ?? {});
  const readParameters = parametersStep(requests, {
    path: operation.path,
    parameters: parametersOf(document, operation),
    credentials: schemesOf(document, operation.security),
    decodeOnly: steps?.decodeOnly,
    refuseUndeclaredQuery: options.validate?.undeclaredQuery === 'refuse',
    refuseUndeclaredHeaders: options.validate?.undeclaredHeaders === 'refuse',
  });
  const readBody = body && bodyStep(requests, document, body, steps?.decodeOnly);
  const checkStandard = steps?.request(requests.validators.shapes, {
    validates: requests.validates,
    mostErrors: limits.errors,
  });
  const checkCustom = getOwn(options.validate?.custom, operation.id);
  const negotiate = acceptStep(responses);
  const handle = withHandlerHooks(
    options.hooks ?? {},
    withFallback(binding?.handler(), options.unimplemented),
  );
  const parseResponse = steps?.response(writing);
  const respond = responseStep(writing, responses);

  return wrapped(settings, entry, async (exchange) => {
    try {
      if (authorize) await authorize(exchange);
      const request = emptyRequest(exchange);
      const errors: ValueError[] = [];
      readParameters(exchange, request, errors);
      if (readBody) await readBody(exchange, request, errors);
      if (checkStandard) await checkStandard(exchange, request, errors);
      if (checkCustom && errors.length === 0) errors.push(...((await checkCustom(request)) ?? []));
      if (errors.length > 0) throw invalidValues(errors, limits.errors);
      negotiate?.(exchange);
      const response = await handle(request);
      return await respond(parseResponse ? await parseResponse(response) : response, exchange);
    } catch (error) {
      return refusalOf(options, error, exchange);
    }
  });
}

/** Serves a request that has no operation. Global middleware still runs, so that it can answer a CORS preflight. */
export function refusingPipeline(settings: Settings, error: unknown): Pipeline {
  return wrapped(settings, undefined, async (exchange) => refusalOf(settings.options, error, exchange));
}

function wrapped({ options, container }: Settings, entry: Entry | undefined, core: Pipeline): Pipeline {
  const layers = middlewareFor(
    [...(options.middleware ?? []), ...(entry?.binding?.middleware ?? [])],
    entry?.operation,
  );
  return withCompletion(
    options.hooks ?? {},
    container.hasRequestScope,
    withMiddleware(options, layers, core),
  );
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

function writeOptionsOf(settings: Settings, { operation, steps }: Entry): WriteOptions {
  const { responses = true, stripResponses = false } = settings.options.validate ?? {};
  const log = withFields(settings.logger, () => ({ operation: operation.id }));
  return {
    validators: settings.responses,
    limits: settings.limits,
    validates: responses !== false && !steps?.checksOwnResponses,
    strips: stripResponses,
    bigints: settings.api().spec.int64 === 'bigint',
    report(violation) {
      if (responses === true) throw violation;
      if (responses === 'log') log.warn({}, violation.message);
    },
    onStreamError: (error) => log.error({ err: error }, 'A streamed response failed'),
  };
}
