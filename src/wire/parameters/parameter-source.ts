import type { RawRequest } from '../message.js';
import type { Fields } from '../values/fields.js';

/** The text of a request that parameters and credentials are read from. */
export interface ParameterSource {
  readonly request: Pick<RawRequest, 'headers'>;
  /** The values of the path's templates, in order and still percent-encoded. */
  readonly pathValues: readonly string[];
  readonly queryText: string;
  readonly queryFields: Fields;
  readonly cookieFields: Fields;
}
