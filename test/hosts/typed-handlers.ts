// Compiled by types.test.ts, and never run.
import type { HttpHandler, HttpRequest, InvocationContext } from '@azure/functions';
import type * as Aws from 'aws-lambda';
import type { Api, RequestContext } from 'openapi-scaffold';
import { toAzure } from 'openapi-scaffold/azure';
import { toFetch } from 'openapi-scaffold/fetch';
import { hostArguments, toLambda } from 'openapi-scaffold/lambda';

declare const api: Api;
declare const context: RequestContext;

export const rest: Aws.APIGatewayProxyHandler = toLambda(api);
export const http: Aws.APIGatewayProxyHandlerV2 = toLambda(api);
export const withJwt: Aws.APIGatewayProxyHandlerV2WithJWTAuthorizer = toLambda(api);
export const url: Aws.LambdaFunctionURLHandler = toLambda(api);
export const balancer: Aws.ALBHandler = toLambda(api);
// @ts-expect-error -- not an HTTP event
export const queue: Aws.Handler<Aws.SQSEvent> = toLambda(api);
export const azure: HttpHandler = toAzure(api);
export const worker: (request: Request, env: { KEY: string }, ctx: object) => Promise<Response> =
  toFetch(api);

export const invocationId: string | undefined =
  hostArguments<[HttpRequest, InvocationContext]>(context)[1]?.invocationId;
