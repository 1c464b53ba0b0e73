import type { Check } from './options.js';

/** One way in which an answer differs from the document. */
export interface Fault {
  check: Check;
  expected: string;
  got: string;
  /** Equal for faults that have one cause, in any operation. */
  cause: string;
  /** Set where a correct server may do this. */
  warning?: boolean;
}

/** A fault with the exchange that shows it. Credentials are masked. */
export interface Finding extends Omit<Fault, 'warning'> {
  /** The start of the answer's body. */
  response: string;
  /** In process: what the handler threw. */
  exception?: string;
  /** A line for a shell, with the set-up that the request needs, and the clean-up. */
  curl: string;
}

/** What testing one operation showed. */
export interface OperationResult {
  id: string;
  method: string;
  path: string;
  /** `unverified`: nothing failed, but no valid request succeeded. `skipped`: nothing was sent. */
  outcome: 'passed' | 'failed' | 'todo' | 'unverified' | 'skipped';
  reason?: string;
  /** Whether the successes came from a mock. */
  mock: boolean;
  requests: number;
  /** Requests that had to be refused, and whose answer shows neither that they were nor that they were not. */
  inconclusive: number;
  /** The document's responses, and which of them came. */
  responses: { documented: string[]; seen: string[]; undocumented: number[] };
  failures: Finding[];
  warnings: Finding[];
}

/** What one operation created, and the run could not remove. */
export interface Leftover {
  createdBy: string;
  /** Of resources, or with no ids, of requests. */
  count: number;
  /** As far as they are known. */
  ids: string[];
  reason: string;
}

/** Rows that the run did not create, and that a list showed differently afterwards. */
export interface Change {
  list: string;
  /** The writes of the test after which it was seen, those of its set-up too. Empty at the end of the run. */
  after: string[];
  ids: string[];
  /** Those that differ. With none, the rows are gone. */
  properties: string[];
}

/** What a whole run showed. */
export interface Report {
  format: 1;
  seed: number;
  /** Why the run ended early, or proves nothing. */
  error?: string;
  /** Why the run fails, though no operation may have. */
  failure?: string;
  operations: OperationResult[];
  leftovers?: Leftover[];
  changes?: Change[];
  /** Lists that have more rows than were read. */
  partlyCompared?: { list: string; rows: number }[];
  /** With those that set up and clean up. */
  requests?: number;
}
