/** Every problem that reading a document can find. docs/reference/diagnostics.md describes each. */
export const SEVERITIES = {
  'unreadable-file': 'error',
  'bad-encoding': 'error',
  'bad-syntax': 'error',
  'duplicate-key': 'error',
  'too-complex': 'error',
  'not-openapi': 'error',
  'unsupported-version': 'error',
  'dangling-ref': 'error',
  'ref-loop': 'error',
  'remote-ref': 'error',
  'outside-ref': 'error',
  'bad-structure': 'error',
  'bad-parameter': 'error',
  'unplaced-path-parameter': 'warning',
  'ambiguous-route': 'warning',
  'unknown-security-scheme': 'warning',
  'bad-security-scheme': 'error',
  'lenient-syntax': 'warning',
  'repeated-key': 'warning',
  'repaired-value': 'warning',
  'dropped-value': 'warning',
  'unknown-keyword': 'warning',
  'unenforced-keyword': 'warning',
  'unsatisfiable-schema': 'warning',
  'closed-inheritance': 'warning',
  'bad-default': 'warning',
  'bad-example': 'warning',
  'ignored-ref': 'warning',
  'missing-field': 'warning',
  'unknown-field': 'warning',
  'invalid-field': 'warning',
  'undeclared-path-parameter': 'warning',
  'ignored-path-parameter': 'warning',
  'duplicate-operation-id': 'warning',
  'labelled-path': 'warning',
} as const;

/** The name of one kind of problem. */
export type DiagnosticCode = keyof typeof SEVERITIES;

/** A location in a document. One that was given as an object has no line or column. */
export interface DiagnosticLocation {
  /** An absolute path or a URL. */
  file?: string;
  /** A JSON Pointer into that file. */
  pointer?: string;
  line?: number;
  column?: number;
  /** The source line, clipped if it is long, and the index in it of the location. */
  excerpt?: { text: string; index: number };
}

/** One problem in a document. Plain JSON. */
export interface Diagnostic extends DiagnosticLocation {
  code: DiagnosticCode;
  severity: 'error' | 'warning';
  message: string;
  fix?: string;
  /** The other location of a conflict. */
  related?: DiagnosticLocation;
}
