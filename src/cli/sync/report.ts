import type { BreakingChange, LoosenedCheck } from '../../diff/index.js';
import type { Diagnostic } from '../../parse/index.js';

/** An operation, and the method of a base class that serves it. */
export interface OperationEntry {
  operationId: string;
  method: string;
  path: string;
  baseName: string;
  name: string;
  /** Of a retired method: its operation is gone, although another now has its id. */
  removed?: true;
}

/** Code of the user's that the document no longer asks for. It is reported, and never deleted. */
export interface Orphan {
  reason: 'removed' | 'renamed' | 'moved' | 'controller-removed';
  file: string;
  line: number;
  className: string;
  /** Absent for a whole controller. */
  method?: string;
  /** What happened, and what to do. */
  message: string;
}

/** Methods that a class of the user's was given. */
export interface Stubs {
  file: string;
  className: string;
  methods: string[];
}

/** What `--migrate` did to the user's methods. */
export interface Migration {
  /** Each as `Class.method`. */
  methods: { from: string; to: string }[];
  /** The changes to the user's files, as a unified diff. */
  patch: string;
}

/** What a sync did, or would do. Files are given from the working folder, with forward slashes. */
export interface SyncReport {
  /** Whether any file was out of date. */
  drift: boolean;
  /** Whether files were changed. */
  written: boolean;
  files: { created: string[]; updated: string[]; deleted: string[] };
  operations: {
    total: number;
    added: OperationEntry[];
    changed: OperationEntry[];
    removed: OperationEntry[];
  };
  stubs: Stubs[];
  orphans: Orphan[];
  migrated: Migration;
  breaking: BreakingChange[];
  loosened: LoosenedCheck[];
  /** Flaws in the document that do not change what is served. */
  warnings: Diagnostic[];
  /** Anything else that the user should know, or has to do by hand. */
  notes: string[];
  /** The files of the document. */
  sources: string[];
  /** The reports of the config's further `apis`, by name. */
  apis?: Record<string, SyncReport>;
}
