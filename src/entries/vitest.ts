export { contractSuite, useContract, type ContractOptions } from '../contract/index.js';
