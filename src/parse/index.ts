export type { Diagnostic } from './diagnostic.js';
export { DocumentError } from './document-error.js';
export { readJsonc, type Expected, type JsonNode } from './files/jsonc.js';
export { formatDiagnostics } from './format-diagnostics.js';
export type { LoadOptions } from './load-options.js';
export { loadSpec, readDocument, readSpec } from './read-document.js';
export { isStandIn } from './objects/security.js';
