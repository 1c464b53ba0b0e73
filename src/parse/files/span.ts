import type { DiagnosticCode } from '../diagnostic.js';

/** Where a value stands in a text. */
export interface Span {
  /** The offset of its key, or of the value itself where it has none. */
  offset: number;
  /** An unquoted scalar as it was written. */
  text?: string;
  children?: Map<string, Span>;
}

/** A problem in a text, found before there is a value to point into. */
export interface TextProblem {
  code: DiagnosticCode;
  offset: number;
  message: string;
  fix?: string;
  relatedOffset?: number;
}

/** A parsed text. Spans cost time, so they are worked out on request. */
export interface Parsed {
  value: unknown;
  problems: TextProblem[];
  spans(): Span;
}

/** Ends the parsing of a text. */
export class Unparsable extends Error {
  constructor(readonly problem: TextProblem) {
    super(problem.message);
  }
}

/** How deep a document may nest. */
export const MAX_DEPTH = 500;

/** The problem of a key that an object has twice: an error unless both say the same. */
export function duplicateKey(key: string, same: boolean, offset: number, first?: number): TextProblem {
  return {
    code: same ? 'repeated-key' : 'duplicate-key',
    offset,
    relatedOffset: first,
    message: `The key "${key}" appears twice${same ? '' : ', with different values'}`,
    fix: same ? 'Remove one of them.' : 'Merge the two, or remove or rename one.',
  };
}
