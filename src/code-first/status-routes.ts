import type { FunctionRoute, RequestContext } from '../runtime/index.js';
import { aFunction, isPlainObject } from '../spec/index.js';
import { HttpError } from '../wire/index.js';
import type { RouteContract } from './contract.js';
import { Get } from './decorators.js';

/**
 * `/health` and `/version`: open to all, outside the base path, and not in the served document.
 * `check` may return `false` or throw `ServiceUnavailable`, to have a load balancer take the server out of service.
 */
export function statusRoutes(check?: (context: RequestContext) => unknown): FunctionRoute<RouteContract>[] {
  if (check) aFunction(check, 'The argument of statusRoutes');
  const contract = { security: [], atRoot: true, hidden: true } as const;
  return [
    Get('/health', contract, async ({ context }) => {
      const verdict = await check?.(context);
      if (saysDown(verdict)) throw new HttpError(503, undefined, { cause: verdict || undefined });
      return { status: 200, body: { status: 'ok' } };
    }),
    Get('/version', contract, ({ context }) => {
      const { title, version } = context.api.spec.document.info;
      return { status: 200, body: { title, version } };
    }),
  ];
}

/** A probe may give back whatever its query did, so `null`, `0` and an upstream's 404 count as up. */
function saysDown(verdict: unknown): boolean {
  if (verdict === false || verdict instanceof Error) return true;
  const { ok, healthy, status, statusCode = status } = Object(verdict) as Record<string, unknown>;
  return (
    /^5\d\d$/.test(String(statusCode)) || (isPlainObject(verdict) && (ok === false || healthy === false))
  );
}
