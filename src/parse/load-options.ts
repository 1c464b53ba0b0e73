import type { Spec } from '../spec/index.js';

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
}
