import type { Diagnostic } from './diagnostic.js';
import { formatDiagnostics } from './format-diagnostics.js';

/** A document that cannot be served. The message lists its errors. */
export class DocumentError extends Error {
  override readonly name = 'DocumentError';

  constructor(
    /** The errors, then the warnings found with them. */
    readonly diagnostics: Diagnostic[],
    /** The paths or URLs of all that was read or looked for, the entry first. */
    readonly files: string[] = [],
  ) {
    super(formatDiagnostics(diagnostics.filter((one) => one.severity === 'error')));
    // An uncaught error prints its enumerable fields, which would bury the message.
    Object.defineProperties(this, { diagnostics: { enumerable: false }, files: { enumerable: false } });
  }
}
