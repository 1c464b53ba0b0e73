import type { Stubs } from '../report.js';
import type { FileChange } from '../transaction.js';
import type { Findings } from './findings.js';

/** What a sync does to the user's own files. */
export interface ControllerEdits {
  changes: FileChange[];
  stubs: Stubs[];
  notes: string[];
  findings: Findings;
}
