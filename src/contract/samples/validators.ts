import type { Limits } from '../../runtime/limits.js';
import type { ApiOptions } from '../../runtime/options.js';
import { codeSource } from '../../runtime/schema/compiled.js';
import { Validators } from '../../runtime/schema/validators.js';
import type { OpenApiDocument } from '../../spec/document.js';
import { Shapes } from '../../spec/shape.js';

/** The formats and keywords of the user's own. */
export type Vocabulary = Pick<ApiOptions, 'formats' | 'keywords'>;

/** The runtime's validators with its default settings, without the rest of an API. */
export function validatorsOf(
  document: OpenApiDocument,
  limits: Limits,
  { formats, keywords }: Vocabulary,
): { request: Validators; response: Validators } {
  const options = { ...codeSource(), formats, keywords, mostErrors: limits.errors };
  return {
    request: new Validators(new Shapes(document, 'request'), { ...options, refuseHidden: false }),
    response: new Validators(new Shapes(document, 'response'), { ...options, refuseHidden: true }),
  };
}
