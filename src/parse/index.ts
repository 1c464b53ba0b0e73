export type { Diagnostic } from './diagnostic.js';
export { DocumentError } from './document-error.js';
export type { LoadOptions } from './load-options.js';
export { loadSpec } from './read-document.js';
