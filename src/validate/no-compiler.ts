import type { Compiled, Lowered } from './code.js';
import { interpret } from './interpreter.js';

/** Stands in for `compiler.ts` under the export conditions `workerd`, `edge-light` and `precompiled`. */
export function createCompiler(): (schema: Lowered) => Compiled {
  return interpret;
}
