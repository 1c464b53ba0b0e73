import { isPlainObject, kindOf } from '../spec/index.js';
import { HttpError } from '../wire/index.js';
import { reportUnsentKeys } from './callback-results.js';
import { asHttpError, hasOnlyStatus } from './foreign-error.js';
import type { Warnings } from './warnings.js';

const OPTIONS = ['headers', 'errors', 'extensions', 'cause'];

/** Tells of what a thrown error seems to say to the caller, and does not. */
export function reportUnsentParts(error: unknown, warnings: Warnings): void {
  if (error instanceof HttpError) {
    // A subclass of the app's may read options of its own.
    if (error.name !== 'HttpError' && error.name !== error.title.replaceAll(' ', '')) return;
    const owner = `The options of ${error.name}`;
    if (isPlainObject(error.options)) reportUnsentKeys(error.options, OPTIONS, owner, warnings);
    else
      warnings.once(`${owner} are ${kindOf(error.options)}, which was not sent. Use ${OPTIONS.join(', ')}.`);
  } else if (hasOnlyStatus(error) && !asHttpError(error))
    warnings.once(
      "An error's `status` is not sent, since HTTP clients put an upstream's there. Throw an HttpError, or set `statusCode`.",
    );
}
