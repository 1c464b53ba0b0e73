import { keepFormatPatterns } from '../validate/index.js';
import { withHandWritten } from './hand-written.js';

let kept: typeof withHandWritten | undefined;

/** Keeps the support for hand-written routes in a lean bundle. `Get` and its kin call it. */
export function keepHandWritten(): void {
  kept = withHandWritten;
  keepFormatPatterns();
}

/** `withHandWritten`. Where a bundler defines `globalThis.SCAFFOLD_LEAN`, only code that makes routes brings that in. */
export const withAnyHandWritten: typeof withHandWritten = (document, operations, written, options) => {
  const add = (globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN ? kept : withHandWritten;
  if (add) return add(document, operations, written, options);
  if (written.length === 0) return { document, operations: [...operations] };
  throw new Error(
    `This bundle defines SCAFFOLD_LEAN, so ${written[0]?.owner} must be made with Get, Post or Route, and not as a plain object.`,
  );
};
