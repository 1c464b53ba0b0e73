import { aNumber, aString, checkOptions, listOf, mapValues, must, type Rules } from '../spec/index.js';
import { HttpError } from '../wire/index.js';
import type { DefinedError, ErrorDefinition } from './defined-error.js';
import { keepServedErrors } from './served-errors.js';

const RULES: Rules<ErrorDefinition> = {
  status: aNumber,
  message: /* @__PURE__ */ must(
    'a string or a function',
    (value) => typeof value === 'string' || typeof value === 'function',
  ),
  description: aString,
  operations: /* @__PURE__ */ listOf(aString),
};

type DataOf<E extends ErrorDefinition> = E['message'] extends (data: infer Data) => string ? Data : void;

/**
 * An app's errors, by code. Pass the result as `errors` to show them in the served document.
 * @example
 * const errors = defineErrors({ PetSold: { status: 409, message: (id: number) => `Pet ${id} is sold` } });
 * throw errors.PetSold(7);
 */
export function defineErrors<const Entries extends Record<string, ErrorDefinition>>(
  entries: Entries,
): { readonly [Code in keyof Entries]: DefinedError<DataOf<Entries[Code]>> } {
  keepServedErrors();
  return mapValues(entries, (entry, code) => {
    const { status, message } = checkOptions(entry, RULES, `defineErrors(): ${code}`);
    RULES.message(message, `defineErrors(): ${code}.message`);
    if (!/^[\w.-]+$/.test(code))
      throw new TypeError(
        `The error code ${JSON.stringify(code)} must be letters, digits, "_", "." and "-".`,
      );
    if (!(status >= 400 && status <= 599))
      throw new RangeError(`The status of ${code} must be from 400 to 599.`);
    const make = (data: never): HttpError =>
      new HttpError(status, typeof message === 'string' ? message : message(data), { extensions: { code } });
    return Object.assign(make, { code, entry });
  }) as never;
}
