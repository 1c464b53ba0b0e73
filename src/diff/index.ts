export { RULES, type BreakingChange, type Witness } from './change.js';
export { breakingChanges } from './operations.js';
export { witnessedChanges } from './witness.js';
