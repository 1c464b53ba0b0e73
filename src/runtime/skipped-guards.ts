import type { Warnings } from './warnings.js';

const REFUSES = /Forbidden|Unauthorized|\b40[13]\b|\b(?:require|assert|ensure|authori[sz]e|check)[A-Z]\w*\(/;

/** Whether a function's source shows it to be a guard. */
export function seemsToRefuse(code: unknown): boolean {
  return REFUSES.test(String(code));
}

/** Tells of a success that middleware gave by itself, as a cache does, in front of code whose source shows a guard. */
export function reportSkippedGuard(inner: readonly unknown[], id: string, warnings: Warnings): void {
  if (inner.some(seemsToRefuse))
    warnings.once(
      `Middleware answered ${id} with a success, so a guard inside it did not run. List the guard first, or move the middleware inside it.`,
    );
}
