import type { Shape } from '../../spec/index.js';
import type { Random } from './random.js';

/** What sort of value is wanted, and the state of one search for it. */
export interface SampleOptions {
  /** Which optional parts to fill in: none, those that have examples, all, or some at random. */
  size: 'least' | 'shown' | 'full' | 'random';
  /** For how many more levels optional parts are filled in. */
  levels: number;
  /** Where the document's examples are used. */
  examples: 'everywhere' | 'primitives' | 'nowhere';
  /** Whether the value travels as text, where null and empty lists get lost. */
  asText?: boolean;
  /** Whether random text may be odd: empty, spaced, not ASCII. */
  odd?: boolean;
  /** The name of the property or parameter, as a hint. */
  name?: string;
  random: Random;
  /** The shapes of the values around this one. */
  within: readonly Shape[];
  search: Search;
}

/** What the whole of one search shares. */
export interface Search {
  /** How many more values may be tried. It ends a search that cannot succeed. */
  steps: number;
  /** How many more optional parts may be added. It keeps a sample readable. */
  room: number;
  usedExample?: boolean;
  /** The deepest path for which nothing was found. */
  stuckAt?: string[];
  path: string[];
}

/** Gives the valid values of some shapes, the best first. */
export type Values = (shapes: readonly Shape[], options: SampleOptions) => Iterable<unknown>;

/** Starts a search. */
export function sampleOptionsFor(
  size: SampleOptions['size'],
  random: Random,
  more: Partial<SampleOptions> = {},
): SampleOptions {
  return {
    size,
    levels: size === 'least' ? 0 : 3,
    examples: size === 'random' ? 'nowhere' : 'primitives',
    random,
    within: [],
    search: { steps: 30_000, room: 300, path: [] },
    ...more,
  };
}
