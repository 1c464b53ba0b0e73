import { validatorsModule } from '../../emit/index.js';
import type { Spec } from '../../spec/index.js';

/** The text of `validators.ts`. In a file of its own, so that ajv is loaded only by projects that precompile. */
export function precompile(spec: Spec): string {
  return validatorsModule(spec);
}
