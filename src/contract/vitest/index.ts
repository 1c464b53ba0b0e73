export type { ContractOptions } from '../tester/options.js';
export { useContract } from './matcher.js';
export { contractSuite } from './suite.js';
