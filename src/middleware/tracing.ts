import { context as contexts, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import type { MiddlewareObject } from '../runtime/index.js';

/** Makes an OpenTelemetry span for each request, named by its route. Without an SDK it does nothing. */
export function tracing(): MiddlewareObject {
  const tracer = trace.getTracer('openapi-scaffold');
  return {
    handle(context, next) {
      const { operation, request } = context;
      const route = operation && context.api.basePath + operation.path;
      // Where the HTTP server is instrumented, its span is the parent.
      const outer = trace.getActiveSpan();
      const parent = outer ? contexts.active() : propagation.extract(contexts.active(), request.headers);
      const attributes = {
        'http.request.method': request.method,
        'http.route': route,
        'openapi.operation_id': operation?.id,
      };
      const options = { kind: outer ? SpanKind.INTERNAL : SpanKind.SERVER, attributes };
      return tracer.startActiveSpan(
        route ? `${request.method} ${route}` : 'HTTP',
        options,
        parent,
        async (span) => {
          const response = await next();
          span.setAttribute('http.response.status_code', response.status);
          if (response.status >= 500) {
            span.setStatus({ code: SpanStatusCode.ERROR });
            if (context.error instanceof Error) span.recordException(context.error);
          }
          span.end();
          return response;
        },
      );
    },
  };
}
