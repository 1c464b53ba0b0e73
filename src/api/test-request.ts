import type { Api, HandlerRequest, RequestContext } from '../runtime/index.js';

type Given<Request> = Request extends { context: infer Context }
  ? Loosened<Omit<Request, 'context' | 'contentType'>> &
      Partial<Pick<Request, keyof Request & 'contentType'>> &
      (Context extends { principal: infer Principal }
        ? undefined extends Principal
          ? { context?: Partial<Context> }
          : { context: Partial<Context> & { principal: Principal } }
        : never)
  : never;

/** With the groups that need no value, and a body that may be absent, made optional. */
type Loosened<T> = { [K in keyof T as Needless<T, K> extends true ? never : K]: T[K] } & {
  [K in keyof T as Needless<T, K> extends true ? K : never]?: T[K];
};

type Needless<T, K extends keyof T> = (K extends 'body' ? undefined : Record<never, never>) extends T[K]
  ? true
  : false;

/**
 * A request for calling a controller's method in a test. It takes what the type requires, and fills in the rest.
 * Nothing is validated. Give `context.api` for `context.resolve` to work.
 * @example
 * await controller.getPet(testRequest({ path: { petId: 1 } }));
 */
export function testRequest<Request extends { context: unknown }>(given: NoInfer<Given<Request>>): Request {
  const { context, ...values } = given as Partial<HandlerRequest>;
  const headers = (values.headers ?? {}) as Record<string, string>;
  const { signal } = new AbortController();
  const ignore = (): void => {};
  const api = context?.api as Api | undefined;
  const usual: Omit<RequestContext, 'api'> = {
    operation: { id: 'test', method: 'GET', path: '/' },
    request: { method: 'GET', url: '/', headers, signal },
    ...{
      principal: undefined,
      principals: {},
      rawBody: undefined,
      accepted: undefined,
      ip: '127.0.0.1',
      signal,
    },
    log: { error: ignore, warn: ignore, info: ignore },
    resolve:
      api?.resolve ??
      (() => Promise.reject(new Error('Give testRequest a context with `api` or `resolve`.'))),
    header: (name) => headers[name.toLowerCase()]?.toString(),
    setHeader: ignore,
  };
  const contentType = values.body === undefined ? undefined : 'application/json';
  const request = { path: {}, query: {}, headers, cookies: {}, body: undefined, contentType, ...values };
  return { ...request, context: { ...usual, ...context } } as unknown as Request;
}
