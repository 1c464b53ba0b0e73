import { toLambda } from 'openapi-scaffold/lambda';
import { api } from './api.js';

/** The entry point for AWS Lambda, behind API Gateway, a load balancer or a function URL. */
export const handler = toLambda(api);
