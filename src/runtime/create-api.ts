import { SPEC_FORMAT, type Spec } from '../spec/document.js';
import { basePathOf, operationsOf, type Operation } from '../spec/operation.js';
import { bindHandlers, isStub } from './binding.js';
import { Exchange } from './exchange.js';
import type { RequestContext } from './handler.js';
import type { HostRequest, HostResponse } from './host.js';
import { HttpError } from './http-error.js';
import type { ApiOptions } from './options.js';
import { pipelineOf, type Pipeline } from './pipeline.js';
import { refusalOf } from './refusal.js';
import { Router } from './router.js';
import { requireHandlers } from './security.js';
import { settingsOf } from './settings.js';

/** A document bound to its handlers. Hand it to an adapter such as `toExpress`. */
export interface Api {
  readonly spec: Spec;
  /** Empty, or a path such as `/v1`. */
  readonly basePath: string;
  /** Answers any request, with 404 for an unknown path. Never rejects. */
  handle(request: HostRequest): Promise<HostResponse>;
  /** The same, but gives `undefined` at once for an unknown path, so that the host can go on to its other routes. */
  tryHandle(request: HostRequest): Promise<HostResponse> | undefined;
  /** Every route, and what serves it. */
  routes(): RouteInfo[];
}

/** One route of an API. */
export interface RouteInfo {
  id: string;
  method: string;
  /** Without the base path. */
  path: string;
  /** Such as `PetsController.getPet`. Absent where nothing is bound. */
  servedBy: string | undefined;
  /** False for a stub, and where nothing is bound. */
  implemented: boolean;
}

interface Endpoint {
  operation: Operation;
  ready?: { serve: Pipeline; summary: RequestContext['operation'] };
}

/**
 * Binds controllers or plain handlers to a document.
 * @example
 * const api = createApi({ spec, controllers: [PetsController], security });
 * app.use(toExpress(api));
 */
export function createApi(options: ApiOptions): Api {
  const spec = servable(options.spec);
  const settings = settingsOf(options);
  const operations = operationsOf(spec.document);
  requireHandlers(operations, options.security ?? {});
  const handlers = bindHandlers(operations, options);
  const basePath = `/${options.basePath ?? basePathOf(spec.document)}`
    .replace(/\/+/g, '/')
    .replace(/\/$/, '');
  const router = new Router<Endpoint>(
    operations.map((operation) => [operation.method, basePath + operation.path, { operation }]),
  );

  const refuse = async (error: unknown, request: HostRequest): Promise<HostResponse> =>
    refusalOf(settings, error, request, undefined);
  const prepare = ({ operation }: Endpoint): NonNullable<Endpoint['ready']> => ({
    serve: pipelineOf(settings, operation, handlers.get(operation)?.handler),
    summary: Object.freeze({ id: operation.id, method: operation.method, path: operation.path }),
  });

  const tryHandle: Api['tryHandle'] = (request) => {
    const target = originForm(request.url);
    const mark = target.indexOf('?');
    const match = target.startsWith('/')
      ? router.find(request.method, mark < 0 ? target : target.slice(0, mark))
      : undefined;
    if (!match) return undefined;
    if (!match.route)
      return refuse(new HttpError(405, undefined, { headers: { allow: match.allow } }), request);
    try {
      const { serve, summary } = (match.route.ready ??= prepare(match.route));
      return serve(
        new Exchange(request, summary, match.values, mark < 0 ? '' : target.slice(mark + 1), settings.limits),
      );
    } catch (error) {
      return refuse(error, request);
    }
  };
  return {
    spec,
    basePath,
    tryHandle,
    routes: () =>
      operations.map((operation) => {
        const { id, method, path } = operation;
        const binding = handlers.get(operation);
        return {
          id,
          method,
          path,
          servedBy: binding?.owner,
          implemented: binding !== undefined && !isStub(binding),
        };
      }),
    handle: (request) => tryHandle(request) ?? refuse(new HttpError(404), request),
  };
}

function servable(spec: Spec | undefined): Spec {
  if (typeof spec?.format !== 'number' || !spec.document) {
    throw new TypeError(
      'createApi needs the spec that `scaffold sync` generates, or the result of `await loadSpec(document)`.',
    );
  }
  if (spec.format !== SPEC_FORMAT) {
    throw new Error(
      `The generated code has format ${spec.format}, but this runtime serves format ${SPEC_FORMAT}. Run \`scaffold sync\`.`,
    );
  }
  return spec;
}

/** A request to a proxy names the scheme and host too, and some clients send a fragment. */
function originForm(url: string): string {
  const target = url.startsWith('/') ? url : url.replace(/^https?:\/\/[^/?#]*\/?/i, '/');
  const hash = target.indexOf('#');
  return hash < 0 ? target : target.slice(0, hash);
}
