import type { Check, Fault } from './failure.js';

/** A schema in the subset that ajv compiles. `check` lists the functions to call, by index. */
export type Lowered = boolean | Record<string, unknown>;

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
