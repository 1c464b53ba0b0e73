import type { Shape, Shapes } from '../spec/index.js';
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

/** Goes over a value once, and says whether it vouches for it. */
export type Pass = (value: unknown, depth: number) => boolean;

/** The code of the fast path, for one direction. */
export interface PassCode {
  /** The index of the function for a whole value, if there is one. */
  rootOf(shape: Shape): number | undefined;
  /** What makes the function at an index. */
  at(index: number): (kit: never) => unknown;
}

/** Makes the code of the fast path, where code can be made. */
export type PassCompiler = (shapes: Shapes) => PassCode | undefined;

/** Where validators get their code. */
export interface Code {
  compile(schema: Lowered): Compiled;
  /** The formats that are checked with a pattern. */
  patterns: Record<string, RegExp>;
}
