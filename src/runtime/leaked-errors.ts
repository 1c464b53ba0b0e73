import { toJson } from '../wire/index.js';
import { asHttpError } from './foreign-error.js';
import type { ErrorFormatter } from './problem.js';
import type { Warnings } from './warnings.js';

// A short message could be in any body by chance.
const SAYS_NOTHING = /^(?:.{0,7}|Internal Server Error)$/i;

/** The user's formatter, with a warning if it shows callers the message of an unexpected error. */
export function watchingLeaks(formatError: ErrorFormatter, warnings: Warnings): ErrorFormatter {
  return (problem, context) => {
    const shaped = formatError(problem, context);
    const { error } = context;
    if (
      error instanceof Error &&
      !asHttpError(error) &&
      !SAYS_NOTHING.test(error.message) &&
      toJson({ body: shaped?.body }).includes(toJson(error.message).slice(1, -1))
    )
      warnings.once(
        'formatError sent the message of an unexpected error to the caller. Send the `detail` of the problem, which is only ever meant for them.',
      );
    return shaped;
  };
}
