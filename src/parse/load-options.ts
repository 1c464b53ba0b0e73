import { aBoolean, aFunction, aString, oneOf, type Rules, type Spec } from '../spec/index.js';
import type { Diagnostic } from './diagnostic.js';

/** How a document is read. `int64` and `dateTime` are copied to the `Spec`. */
export interface LoadOptions extends Pick<Spec, 'int64' | 'dateTime'> {
  /** The folder that `$ref`s may not leave. Default: the working folder if the document is in it, else the document's. */
  root?: string;
  /** Follow `$ref`s to `http:` and `https:` URLs. */
  allowRemote?: boolean;
  /** Follow `$ref`s to files outside `root`. */
  allowOutside?: boolean;
  /** Make warnings errors. */
  strict?: boolean;
  /** Is given each warning that may leave a check or a guard off. Default: they are printed to stderr. */
  onWarning?(warning: Diagnostic): void;
}

/** The rules of `LoadOptions`. */
export const LOAD_RULES: Rules<LoadOptions> = {
  int64: oneOf('number', 'bigint'),
  dateTime: oneOf('string', 'date'),
  root: aString,
  ...{ allowRemote: aBoolean, allowOutside: aBoolean, strict: aBoolean },
  onWarning: aFunction,
};
