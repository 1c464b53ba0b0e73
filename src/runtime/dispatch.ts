import type { Api } from './api.js';
import { Exchange } from './exchange.js';
import type { RequestContext } from './handler.js';
import type { HostRequest, HostResponse } from './host.js';
import { HttpError } from './http-error.js';
import { pipelineOf, refusingPipeline, type Pipeline } from './pipeline.js';
import { Router } from './router.js';
import type { Entry } from './routes/route-table.js';
import type { Settings } from './settings.js';

interface Endpoint {
  entry: Entry;
  ready?: { serve: Pipeline; summary: RequestContext['operation'] };
}

/** Routes requests to pipelines, each made on its first request. `starting` holds requests back until it settles. */
export function dispatcher(
  settings: Settings,
  entries: readonly Entry[],
  starting: Promise<void> | undefined,
): Pick<Api, 'handle' | 'tryHandle'> {
  const router = new Router<Endpoint>(
    entries.map((entry) => [entry.operation.method, entry.fullPath, { entry }]),
  );
  let waiting = starting?.then(() => void (waiting = undefined));
  waiting?.catch(() => {});

  const refuse = (error: unknown, request: HostRequest): Promise<HostResponse> =>
    refusingPipeline(settings, error)(new Exchange(settings, request, undefined as never, [], ''));
  const serve = (
    endpoint: Endpoint,
    request: HostRequest,
    values: string[],
    query: string,
  ): Promise<HostResponse> => {
    try {
      endpoint.ready ??= prepared(settings, endpoint.entry);
    } catch (error) {
      return refuse(error, request);
    }
    return endpoint.ready.serve(new Exchange(settings, request, endpoint.ready.summary, values, query));
  };

  const tryHandle: Api['tryHandle'] = (request) => {
    const target = originForm(request.url);
    const mark = target.indexOf('?');
    const match = target.startsWith('/')
      ? router.find(request.method, mark < 0 ? target : target.slice(0, mark))
      : undefined;
    if (!match) return undefined;
    if (!match.route)
      return refuse(new HttpError(405, undefined, { headers: { allow: match.allow } }), request);
    const query = mark < 0 ? '' : target.slice(mark + 1);
    if (!waiting) return serve(match.route, request, match.values, query);
    return waiting.then(
      () => serve(match.route, request, match.values, query),
      (cause: unknown) => refuse(new HttpError(503, undefined, { cause }), request),
    );
  };
  return { tryHandle, handle: (request) => tryHandle(request) ?? refuse(new HttpError(404), request) };
}

function prepared(settings: Settings, entry: Entry): NonNullable<Endpoint['ready']> {
  const { id, method, path } = entry.operation;
  return { serve: pipelineOf(settings, entry), summary: Object.freeze({ id, method, path }) };
}

/** A request to a proxy names the scheme and host too, and some clients send a fragment. */
function originForm(url: string): string {
  const target = url.startsWith('/') ? url : url.replace(/^https?:\/\/[^/?#]*\/?/i, '/');
  const hash = target.indexOf('#');
  return hash < 0 ? target : target.slice(0, hash);
}
