import type { Warnings } from '../warnings.js';
import type { Scope } from './container.js';
import { nameOf } from './token.js';

const PATIENCE_SECONDS = 10;

/**
 * Tells of a request that has long waited for a factory. After an `await`, nothing shows which factory is asking,
 * so one that asks for itself, through `resolve`, cannot be told from one that is slow.
 */
export function watchMaking(resolved: Promise<unknown>, scopes: readonly Scope[], warnings: Warnings): void {
  if (scopes.every(({ making }) => making.size === 0)) return;
  const timer = setTimeout(() => {
    const names = scopes.flatMap(({ making }) => [...making.keys()].map(nameOf));
    warnings.once(
      `A request has waited ${PATIENCE_SECONDS} seconds for the factory of ${names.join(' and ')}. If that calls resolve for something that needs it, it never ends. List its needs in \`inject\`.`,
    );
  }, PATIENCE_SECONDS * 1000);
  (timer as { unref?: () => void }).unref?.();
  const stop = (): void => clearTimeout(timer);
  resolved.then(stop, stop);
}
