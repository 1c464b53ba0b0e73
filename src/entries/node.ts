export { toNodeListener } from '../hosts/index.js';
