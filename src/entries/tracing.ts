export { tracing } from '../middleware/index.js';
