import type { Spec } from '../../spec/document.js';
import { getOwn } from '../../spec/json.js';
import { compilePattern } from '../../spec/schema.js';
import { createCompiler, formatPatterns } from './compiler.js';
import type { Check, Fault } from './failure.js';
import type { Lowered } from './lower.js';

/** What a compiled schema calls back into, as its `this`. */
export interface Callbacks {
  checks: readonly Check[];
  enough(faults: number): boolean;
}

/** A lowered schema as ajv compiles it. */
export interface Compiled {
  (this: Callbacks, value: unknown): boolean;
  errors?: Fault[] | null;
}

/** Where validators get their code. */
export interface Code {
  compile(schema: Lowered): Compiled;
  /** The formats that are checked with a pattern. */
  patterns: Record<string, RegExp>;
}

/** What ajv's standalone code is given in place of its imports. Part of the format of generated code. */
const KIT = {
  compilePattern,
  length: (text: string): number =>
    text.length - (text.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0),
};

/**
 * Gives the code for a lowered schema: what sync precompiled, or else what ajv compiles now.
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
  return { compile: compiledOf, patterns: precompiled?.formats ?? formatPatterns };
}
