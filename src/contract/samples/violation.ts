import type { ShapeObject } from '../../spec/index.js';

/** One way to break one constraint. */
export interface Violation {
  keyword: string;
  /** In words that follow "is": `above the maximum of 100`. */
  broken: string;
  /** The member that it is about, where that is not the value itself. */
  key?: string;
  /** Values that may do it, the best first. */
  values: Iterable<unknown>;
}

/** Makes values of the location's case with some keywords taken out and others put in. */
export type Remake = (without: string[], more: ShapeObject) => Iterable<unknown>;
