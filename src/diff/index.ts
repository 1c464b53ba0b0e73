export { breakingChanges, type BreakingChange } from './operations.js';
