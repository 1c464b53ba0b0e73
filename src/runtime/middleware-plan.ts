import { settled } from '../spec/index.js';
import type { BoundOperation } from './binding/bound-operation.js';
import type { Middleware, MiddlewareObject } from './middleware.js';
import type { Warnings } from './warnings.js';

/** Which middleware runs where. Each `only` is asked once for each operation, at start-up. */
export class MiddlewarePlan {
  /** For a request that has no operation. */
  readonly unrouted: readonly MiddlewareObject[];
  readonly #layers = new Map<BoundOperation, readonly MiddlewareObject[]>();
  readonly #planned: number;

  constructor(
    private readonly global: readonly Middleware[],
    operations: readonly BoundOperation[],
    private readonly warnings: Warnings,
  ) {
    this.#planned = global.length;
    const everywhere = global.map(asObject);
    this.unrouted = everywhere.filter(({ only }) => !only);
    const [asked, used] = [new Set<MiddlewareObject>(), new Set<MiddlewareObject>()];
    for (const bound of operations) {
      const { id, method, path, object } = bound.operation;
      const layers = [...everywhere, ...(bound.binding?.middleware ?? []).map(asObject)].filter((layer) => {
        if (!layer.only) return true;
        asked.add(layer);
        const verdict = settled(
          layer.only({ id, method, path, tags: object.tags ?? [] }),
          'The `only` of a middleware',
        );
        return (verdict ?? true) && used.add(layer);
      });
      this.#layers.set(bound, layers);
    }
    for (const layer of asked) {
      if (!used.has(layer))
        warnings.idleGuard(
          `A middleware never runs, since its \`only\` fits no operation: ${String(layer.only).slice(0, 200)}. Paths there have no base path, and methods are upper case.`,
        );
    }
  }

  /** The middleware of an operation, the outermost first. */
  of(bound: BoundOperation): readonly MiddlewareObject[] {
    if (this.global.length > this.#planned)
      this.warnings.idleGuard('Middleware that was added to the list after createApi never runs.');
    return this.#layers.get(bound) ?? [];
  }

  /** For the CORS preflight of an operation. It has no credentials, so a guard of that operation must not meet it. */
  preflightOf(bound: BoundOperation): readonly MiddlewareObject[] {
    return this.of(bound).filter((layer) => layer.preflight || this.unrouted.includes(layer));
  }
}

function asObject(middleware: Middleware): MiddlewareObject {
  return typeof middleware === 'function' ? { handle: middleware } : middleware;
}
