/** Stands in for `compiler.ts` under the export conditions `workerd`, `edge-light` and `precompiled`. */
export function createCompiler(): never {
  throw new Error(
    'A schema has no precompiled validator, and this bundle has no compiler. Set "precompile": true in scaffold.config.json and run `scaffold sync`. In hand-written routes, use Standard Schemas.',
  );
}

/** Precompiled code brings the patterns that its document uses. */
export const formatPatterns = {};
