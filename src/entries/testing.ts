export { testRequest } from '../api/index.js';
