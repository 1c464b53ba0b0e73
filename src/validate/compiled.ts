import { compilePattern, getOwn, type Shapes, type Spec } from '../spec/index.js';
import type { Code, Compiled, Lowered, PassCode } from './code.js';
import { compilePasses, createCompiler } from './compiler.js';
import { patternsWith } from './format-patterns.js';
import { codePointsIn } from './interpreter.js';

/** What ajv's standalone code is given in place of its imports. Part of the format of generated code. */
const KIT = {
  compilePattern,
  length: codePointsIn,
};

/**
 * Gives the code for a lowered schema: what sync precompiled, or else what ajv compiles now. A bundle with no ajv interprets it.
 * Equal schemas share their code, which covers most of those that are used in both directions.
 */
export function codeSource(precompiled?: Spec['precompiled']): Code {
  const known = new Map<string, Compiled>();
  let compile: ((schema: Lowered) => Compiled) | undefined;
  const compiledOf = (schema: Lowered): Compiled => {
    const key = JSON.stringify(schema);
    if (!known.has(key)) {
      const make = getOwn(precompiled?.validators, key) as
        ((kit: typeof KIT, schema: Lowered) => Compiled) | undefined;
      known.set(key, make ? make(KIT, schema) : (compile ??= createCompiler())(schema));
    }
    return known.get(key) as Compiled;
  };
  return { compile: compiledOf, patterns: patternsWith(precompiled) };
}

/** Gives the code of the fast path. What sync precompiled is for the responses of the schemas that it saw. */
export function passCodeOf({ document, precompiled }: Spec, shapes: Shapes): PassCode | undefined {
  if (!precompiled) return compilePasses(shapes);
  const { passes } = precompiled;
  const isKept = ([name, schema]: [string, unknown]): boolean =>
    getOwn(document.components?.schemas, name) === schema;
  if (!passes || shapes.direction !== 'response' || !Object.entries(passes.schemas ?? {}).every(isKept))
    return undefined;
  return {
    rootOf: (shape) => getOwn(passes.roots, JSON.stringify(shape)),
    at: (index) => passes.code[index] as ReturnType<PassCode['at']>,
  };
}
