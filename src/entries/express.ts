export { expressRequest, toExpress, type ExpressMiddleware, type ExpressOptions } from '../hosts/index.js';
