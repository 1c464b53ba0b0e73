import type { OperationEntry, Orphan } from '../report.js';

/** What stays true of the user's classes until they change. Plain JSON, with absolute paths. */
export interface Findings {
  orphans: Orphan[];
  /** The manifest's retired methods of which some code is left. */
  retired: OperationEntry[];
}
