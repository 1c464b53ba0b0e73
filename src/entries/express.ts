export { expressRequest, toExpress, type ExpressMiddleware } from '../hosts/index.js';
