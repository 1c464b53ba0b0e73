import type { Limits } from '../../runtime/limits.js';
import type { ApiOptions } from '../../runtime/options.js';
import { createCompiler, type Compiled } from '../../runtime/schema/compiler.js';
import type { Lowered } from '../../runtime/schema/lower.js';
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
  // A search checks each part on its own, and most parts are alike.
  const compiled = new Map<string, Compiled>();
  const compiler = createCompiler();
  const compile = (schema: Lowered): Compiled => {
    const key = JSON.stringify(schema);
    if (!compiled.has(key)) compiled.set(key, compiler(schema));
    return compiled.get(key) as Compiled;
  };
  const options = { compile, formats, keywords, mostErrors: limits.errors };
  return {
    request: new Validators(new Shapes(document, 'request'), { ...options, refuseHidden: false }),
    response: new Validators(new Shapes(document, 'response'), { ...options, refuseHidden: true }),
  };
}
