import {
  context as contexts,
  createContextKey,
  propagation,
  SpanKind,
  SpanStatusCode,
  trace,
  type Attributes,
  type Span,
} from '@opentelemetry/api';
import type { MiddlewareContext, MiddlewareObject } from '../runtime/index.js';
import { onEnd, readThrough, type HostResponse } from '../wire/index.js';
import { requireNoOptions } from './no-options.js';

const KNOWN_METHOD = /^(?:CONNECT|DELETE|GET|HEAD|OPTIONS|PATCH|POST|PUT|QUERY|TRACE)$/;
// Where instrumentation-http looks for the route by which to name its span and label its metrics.
const RPC_METADATA = createContextKey('OpenTelemetry SDK Context Key RPC_METADATA');

/** Makes an OpenTelemetry span for each request, by the conventions for HTTP servers. Without an SDK it does nothing. */
export function tracing(): MiddlewareObject;
export function tracing(...none: unknown[]): MiddlewareObject {
  if (!(globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN) requireNoOptions('tracing', none);
  const tracer = trace.getTracer('openapi-scaffold');
  return {
    handle: function tracing(context, next) {
      const { operation, request } = context;
      const route = operation && context.api.basePath + operation.path;
      const metadata = contexts.active().getValue(RPC_METADATA) as
        { type?: string; route?: string } | undefined;
      if (route && metadata?.type === 'http') metadata.route = route;
      // Where the HTTP server is instrumented, its span is the parent.
      const outer = trace.getActiveSpan();
      const parent = outer ? contexts.active() : propagation.extract(contexts.active(), request.headers);
      const options = {
        kind: outer ? SpanKind.INTERNAL : SpanKind.SERVER,
        attributes: attributesOf(context, route),
      };
      const method = KNOWN_METHOD.test(request.method) ? request.method : 'HTTP';
      return tracer.startActiveSpan(route ? `${method} ${route}` : method, options, parent, async (span) => {
        const response = await next();
        span.setAttribute('http.response.status_code', response.status);
        if (response.status >= 500) noteFailure(span, context.error, String(response.status));
        return endingWith(span, response);
      });
    },
  };
}

/** The query is left out, since it may hold credentials. */
function attributesOf(context: MiddlewareContext, route: string | undefined): Attributes {
  const { method, url, native } = context.request;
  const host = native as { url?: string; httpVersion?: string; socket?: { encrypted?: boolean } } | undefined;
  const isPlain = host?.socket ? !host.socket.encrypted : host?.url?.startsWith('http:');
  const [, address, port] =
    /^(.+?)(?::(\d+))?$/.exec(context.header('host') ?? context.header(':authority') ?? '') ?? [];
  return {
    'http.request.method': KNOWN_METHOD.test(method) ? method : '_OTHER',
    'http.request.method_original': KNOWN_METHOD.test(method) ? undefined : method,
    'http.route': route,
    'url.path': url.split('?', 1)[0],
    'url.scheme': isPlain ? 'http' : 'https',
    'server.address': address,
    'server.port': port === undefined ? undefined : Number(port),
    'client.address': context.ip,
    'network.protocol.version': host?.httpVersion?.replace(/^2\.0$/, '2'),
    'user_agent.original': context.header('user-agent'),
    'openapi.operation_id': context.operation?.id,
  };
}

function noteFailure(span: Span, error: unknown, otherwise: string): void {
  span.setStatus({ code: SpanStatusCode.ERROR });
  span.setAttribute('error.type', error instanceof Error ? error.name : otherwise);
  if (error instanceof Error) span.recordException(error);
}

/** A span lasts as long as its response's stream, and is the active one while that is read. */
function endingWith(span: Span, response: HostResponse): HostResponse {
  if (!(response.body instanceof ReadableStream)) return (span.end(), response);
  const active = contexts.active();
  const body = readThrough(response.body, (step) => {
    const result = contexts.with(active, step);
    void Promise.resolve(result).catch((error: unknown) => noteFailure(span, error, '_OTHER'));
    return result;
  });
  return { ...response, body: onEnd(body, async () => span.end()) };
}
