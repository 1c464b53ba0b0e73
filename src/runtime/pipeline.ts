import {
  getOwn,
  parametersOf,
  requestBodyOf,
  responsesOf,
  schemesOf,
  type OpenApiDocument,
  type Spec,
} from '../spec/index.js';
import {
  bodyReader,
  headerOf,
  HttpError,
  invalidValues,
  negotiatorOf,
  NotImplemented,
  parametersReader,
  responseWriter,
  type HandlerResponse,
  type ValueError,
} from '../wire/index.js';
import type { BoundOperation } from './binding/bound-operation.js';
import { codecOptionsOf, type CodecOptions } from './codec-options.js';
import { errorResponse } from './error-response.js';
import type { Exchange, Pipeline, Services } from './exchange.js';
import type { Handler, HandlerRequest } from './handler.js';
import { withCompletion, withHandlerHooks } from './hooks.js';
import { withFields, type Logger } from './logger.js';
import { middlewareFor, withMiddleware } from './middleware-chain.js';
import type { RuntimeOptions } from './options.js';
import { securityStep } from './security.js';

/** Makes the pipelines of one API. */
export interface Pipelines {
  of(bound: BoundOperation): Pipeline;
  /** For a request that has no operation. Global middleware still runs, so that it can answer a CORS preflight. */
  failing(error: unknown): Pipeline;
}

/** The one place that hands out an API's options, each to the step that needs it. */
export function pipelinesOf(spec: Spec, options: RuntimeOptions, services: Services): Pipelines {
  const { formatError, hooks = {}, middleware = [] } = options;
  const codecs = codecOptionsOf(spec, options, services.limits);
  const wrapped = (bound: BoundOperation | undefined, core: Pipeline): Pipeline => {
    const layers = middlewareFor([...middleware, ...(bound?.binding?.middleware ?? [])], bound?.operation);
    return withCompletion(
      hooks,
      services.container.hasRequestScope,
      withMiddleware(layers, core, formatError),
    );
  };
  return {
    of: (bound) => wrapped(bound, operationPipeline(spec.document, bound, options, codecs, services.logger)),
    failing: (error) => wrapped(undefined, async (exchange) => errorResponse(error, exchange, formatError)),
  };
}

/** Decides all that the document settles about one operation. A step that it does not need is left out. */
function operationPipeline(
  document: OpenApiDocument,
  { operation, steps, binding }: BoundOperation,
  { security = {}, validate = {}, hooks = {}, unimplemented, formatError }: RuntimeOptions,
  { read, write }: CodecOptions,
  logger: Logger,
): Pipeline {
  const body = requestBodyOf(document, operation);
  const responses = responsesOf(document, operation);
  const log = withFields(logger, () => ({ operation: operation.id }));
  const writeOptions = write(log, steps?.checksOwnResponses ?? false);

  const authorize = securityStep(document, operation.security, security);
  const readParameters = parametersReader(read, {
    path: operation.path,
    parameters: parametersOf(document, operation),
    credentials: schemesOf(document, operation.security),
    decodeOnly: steps?.decodeOnly,
    refuseUndeclaredQuery: validate.undeclaredQuery === 'refuse',
    refuseUndeclaredHeaders: validate.undeclaredHeaders === 'refuse',
  });
  const readBody = body && bodyReader(read, document, body, steps?.decodeOnly);
  const checkStandard = steps?.request(read);
  const checkCustom = getOwn(validate.custom, operation.id);
  const negotiate = negotiatorOf(responses);
  const handle = withHandlerHooks(hooks, withFallback(binding?.handler(), unimplemented));
  const parseResponse = steps?.response(writeOptions);
  const respond = responseWriter(writeOptions, responses);

  return async (exchange) => {
    try {
      if (authorize) await authorize(exchange);
      const request = emptyRequest(exchange);
      const errors: ValueError[] = [];
      readParameters(exchange, request, errors);
      if (readBody) await readBody(exchange, request, errors);
      if (checkStandard) await checkStandard(exchange, request, errors);
      if (checkCustom && errors.length === 0) errors.push(...((await checkCustom(request)) ?? []));
      if (errors.length > 0) throw invalidValues(errors, read.limits.errors);
      if (negotiate) exchange.accepted = negotiate(headerOf(exchange.request, 'accept'));
      const response = await handle(request);
      return await respond(parseResponse ? await parseResponse(response) : response, exchange);
    } catch (error) {
      return errorResponse(error, exchange, formatError);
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
