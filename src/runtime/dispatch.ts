import { headerOf, HttpError, originForm, type HostRequest, type HostResponse } from '../wire/index.js';
import type { Api } from './api.js';
import { isImplemented } from './binding/binding.js';
import type { BoundOperation } from './binding/bound-operation.js';
import { Exchange, type Pipeline, type Services } from './exchange.js';
import type { RequestContext } from './handler.js';
import type { Start } from './injection/start.js';
import type { Pipelines } from './pipeline.js';
import { Router, type Match } from './router.js';

interface Endpoint {
  bound: BoundOperation;
  implemented?: boolean;
  ready?: { serve: Pipeline; summary: RequestContext['operation'] };
}

/** Routes requests to pipelines, each made on its first request. They wait for `start`. */
export function dispatcher(
  operations: readonly BoundOperation[],
  pipelines: Pipelines,
  services: Services,
  start: Start,
): Pick<Api, 'handle' | 'tryHandle'> {
  const endpoints = operations.map((bound): Endpoint => ({ bound }));
  const router = new Router(
    endpoints.map((one) => [one.bound.operation.method, one.bound.fullPath, one]),
    pipelines.choose,
  );
  const ownRouter = ownRouterOf(endpoints, pipelines);
  const find = (
    method: string,
    path: string,
    routing?: HostRequest['routing'],
  ): Match<Endpoint> | undefined => {
    const match = router.find(method, path, routing?.strict);
    if (match?.route || !ownRouter || routing?.mounted) return match;
    const own = ownRouter.find(method, path, routing?.strict);
    return own?.route ? own : (match ?? own);
  };

  const refuse = (error: unknown, request: HostRequest, target?: BoundOperation): Promise<HostResponse> =>
    pipelines.failing(error, target)(new Exchange(services, request, undefined as never, [], ''));
  const serve = (
    endpoint: Endpoint,
    request: HostRequest,
    values: string[],
    query: string,
  ): Promise<HostResponse> => {
    try {
      endpoint.ready ??= prepared(pipelines, endpoint.bound);
    } catch (error) {
      return refuse(error, request);
    }
    return endpoint.ready.serve(new Exchange(services, request, endpoint.ready.summary, values, query));
  };

  const tryHandle: Api['tryHandle'] = (request) => {
    const target = originForm(request.url);
    const mark = target.indexOf('?');
    const path = mark < 0 ? target : target.slice(0, mark);
    const { routing } = request;
    const match = path.startsWith('/') ? find(request.method, path, routing) : undefined;
    if (!match || (routing?.rootOnly && !match.route?.bound.contract?.atRoot)) return undefined;
    const asked =
      !match.route && request.method === 'OPTIONS' && headerOf(request, 'access-control-request-method');
    const endpoint = asked ? find(asked, path)?.route : match.route;
    if (
      routing?.implementedOnly &&
      !(endpoint && (endpoint.implemented ??= isImplemented(endpoint.bound.binding)))
    )
      return undefined;
    if (!match.route)
      return refuse(
        new HttpError(405, undefined, { headers: { allow: match.allow } }),
        request,
        endpoint?.bound,
      );
    const query = mark < 0 ? '' : target.slice(mark + 1);
    const waiting = start.pending();
    if (!waiting) return serve(match.route, request, match.values, query);
    return waiting.then(
      () => serve(match.route, request, match.values, query),
      (cause: unknown) => refuse(new HttpError(503, undefined, { cause }), request),
    );
  };
  const handle: Api['handle'] = (request) =>
    request.failure
      ? refuse(request.failure.error, request)
      : (tryHandle(request) ?? refuse(new HttpError(404), request));
  // An adapter that calls only `tryHandle` can see by this that a wrapper has replaced `handle`.
  return { tryHandle: Object.assign(tryHandle, { handle }), handle };
}

/** The routes of operations that have `servers` of their own. */
function ownRouterOf(endpoints: readonly Endpoint[], { choose }: Pipelines): Router<Endpoint> | undefined {
  const routes = endpoints.flatMap((one) => {
    const { ownPath, operation } = one.bound;
    return ownPath === undefined ? [] : [[operation.method, ownPath, one] as const];
  });
  return routes.length > 0 ? new Router(routes, choose) : undefined;
}

function prepared(pipelines: Pipelines, bound: BoundOperation): NonNullable<Endpoint['ready']> {
  const { id, method, path } = bound.operation;
  return { serve: pipelines.of(bound), summary: Object.freeze({ id, method, path }) };
}
