import { consoleLogger, type Api } from '../runtime/index.js';
import { asPrefix, aString, checkOptions } from '../spec/index.js';
import { requestOf, type LambdaEvent } from './lambda-event.js';
import { resultOf, type LambdaResult } from './lambda-result.js';
import { requireApi } from './require-api.js';

/** Options of `toLambda`. */
export interface LambdaOptions {
  /** What to cut off the path besides the stage: a custom domain's API mapping, or a load balancer's rule. */
  prefix?: string;
}

/**
 * Serves an API on AWS Lambda, behind API Gateway, a load balancer or a function URL.
 * @example
 * export const handler = toLambda(api);
 */
export function toLambda(
  api: Api,
  options: LambdaOptions = {},
): (event: LambdaEvent, context?: unknown) => Promise<LambdaResult> {
  requireApi(api, 'toLambda');
  const { prefix = '' } = checkOptions(options, { prefix: aString }, 'toLambda()');
  const paths = { prefix: asPrefix(prefix), basePath: api.basePath };
  return async (event, context) => {
    const request = requestOf(event, context, paths);
    return resultOf(await api.handle(request), event, request.method, api.log ?? consoleLogger);
  };
}
