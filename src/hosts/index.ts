export { toAzure, type AzureOptions, type AzureRequest, type AzureResponse } from './azure.js';
export { expressRequest, toExpress, type ExpressMiddleware, type ExpressOptions } from './express.js';
export { toFetch } from './fetch.js';
export { hostArguments } from './host-arguments.js';
export type { LambdaEvent } from './lambda-event.js';
export type { LambdaResult } from './lambda-result.js';
export { toLambda, type LambdaOptions } from './lambda.js';
export { toNodeListener } from './node.js';
export { BEFORE_SERVING, serve, type ServeOptions, type Serving } from './serve.js';
