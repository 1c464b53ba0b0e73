import type { HttpError } from '../wire/index.js';

/** One entry of `defineErrors`. */
export interface ErrorDefinition {
  status: number;
  /** The problem's `detail`, or a function that makes it from what the thrower gives. */
  message: string | ((data: never) => string);
  /** For the served document. Default: the message, where that is a string. */
  description?: string;
  /** The operations that may throw it, by `operationId`, for the served document. */
  operations?: readonly string[];
}

/** Makes one error of a catalogue. */
export interface DefinedError<Data = void> {
  (data: Data): HttpError;
  readonly code: string;
  readonly entry: Readonly<ErrorDefinition>;
}
