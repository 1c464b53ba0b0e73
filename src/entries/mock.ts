export { mock } from '../contract/index.js';
