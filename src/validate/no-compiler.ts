import type { Compiled, Lowered, PassCompiler } from './code.js';
import { interpret } from './interpreter.js';

/** Stands in for `compiler.ts` under the export conditions `workerd`, `edge-light` and `precompiled`. */
export function createCompiler(): (schema: Lowered) => Compiled {
  return interpret;
}

/** Without a compiler, only what was precompiled has a fast path. */
export const compilePasses: PassCompiler = () => undefined;
