import { Shapes, type OpenApiDocument } from '../../spec/index.js';
import { codeSource, keepFormatPatterns, Validators, type Vocabulary } from '../../validate/index.js';
import type { Limits } from '../../wire/index.js';

/** The runtime's validators with its default settings, without the rest of an API. */
export function validatorsOf(
  document: OpenApiDocument,
  limits: Limits,
  { formats, keywords }: Vocabulary,
): { request: Validators; response: Validators } {
  keepFormatPatterns();
  const options = { ...codeSource(), formats, keywords, mostErrors: limits.errors };
  return {
    request: new Validators(new Shapes(document, 'request'), { ...options, refuseHidden: false }),
    response: new Validators(new Shapes(document, 'response'), { ...options, refuseHidden: true }),
  };
}
