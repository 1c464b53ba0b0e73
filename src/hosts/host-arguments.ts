import type { HostRequest, RawRequest } from '../wire/index.js';

/** A request of a host that calls a function. */
export interface CalledRequest extends HostRequest {
  readonly hostArguments: readonly unknown[];
}

/**
 * What the host called the adapter with, in order. Empty on Express and `node:http`.
 * @example
 * const [request, env, ctx] = hostArguments<[Request, Env, ExecutionContext]>(context);
 */
export function hostArguments<Arguments extends readonly unknown[] = unknown[]>(context: {
  request: RawRequest;
}): Partial<Arguments> {
  return ((context.request as Partial<CalledRequest>).hostArguments ?? []) as Partial<Arguments>;
}
