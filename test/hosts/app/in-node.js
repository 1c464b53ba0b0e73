export { toAzure } from 'openapi-scaffold/azure';
export { toExpress } from 'openapi-scaffold/express';
export { toLambda } from 'openapi-scaffold/lambda';
export { toNodeListener } from 'openapi-scaffold/node';
export { api } from './api.js';
