export { currentRequest, trackRequests } from '../middleware/index.js';
