export { DocumentError, loadSpec, type Diagnostic, type LoadOptions } from '../parse/index.js';
