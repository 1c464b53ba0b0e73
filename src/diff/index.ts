export { RULES, type BreakingChange, type Witness } from './change.js';
export { breakingChanges } from './operations.js';
export { witnessedChanges } from './witness.js';
export { loosenedChecks, type LoosenedCheck } from './loosened.js';
export { neighbourhoods } from './neighbours.js';
