import type { OpenApiDocument, Spec } from '../spec/index.js';
import { unusedVocabulary } from '../validate/index.js';
import { apiLimitsOf } from '../wire/index.js';
import type { Api, RouteInfo } from './api.js';
import { isImplemented } from './binding/binding.js';
import type { BoundOperation } from './binding/bound-operation.js';
import { idleChecks } from './callback-results.js';
import { dispatcher } from './dispatch.js';
import { idleLimits } from './idle-limits.js';
import { Container } from './injection/container.js';
import type { Resolve, Token } from './injection/token.js';
import { consoleLogger } from './logger.js';
import { MiddlewarePlan } from './middleware-plan.js';
import { validationOf } from './option-rules.js';
import type { RuntimeOptions } from './options.js';
import { pipelinesOf } from './pipeline.js';
import { idleHandlers, requireHandlers } from './security/handlers.js';
import { idleScopes } from './security/idle-scopes.js';
import { securityOf, servedDocument } from './served-document.js';
import { Warnings } from './warnings.js';

/** What an API is made of. */
export interface ApiParts {
  spec: Spec;
  basePath: string;
  operations: readonly BoundOperation[];
  container?: Container;
  warnings?: Warnings;
}

/** Makes the API that serves a list of operations. Nothing is compiled until an operation gets a request. */
export function assembleApi(
  { spec, basePath, operations, container = new Container([]), ...parts }: ApiParts,
  options: RuntimeOptions,
): Api {
  const { document } = spec;
  const plain = operations.map(({ operation }) => operation);
  const ofHandlers = requireHandlers(document, plain, options.security ?? {});
  const limits = apiLimitsOf(options.limits);
  requireOperations(operations, options);
  const { logger = consoleLogger, trustProxy = 0 } = options;
  const warnings = parts.warnings ?? new Warnings(logger, options.strictSecurity === true);
  const doubts = [
    ...unusedVocabulary(document, options),
    ...idleHandlers(document, plain, options.security ?? {}),
    ...ofHandlers,
    ...idleScopes(plain),
    ...idleChecks(validationOf(options.validate).custom),
    ...idleLimits(document, plain, options.limits),
    ...container.doubts(),
  ];
  for (const message of doubts) warnings.once(message);
  const services = {
    api: () => api,
    container,
    limits,
    logger,
    trustProxy,
    warnings,
  };
  const middleware = new MiddlewarePlan(options.middleware ?? [], operations, warnings);
  const pipelines = pipelinesOf(spec, options, middleware, services);
  const starting = container.start();

  let served: OpenApiDocument | undefined;
  const api: Api = {
    spec,
    basePath,
    // A promise of its own, so that a failed start that nobody awaits ends the process.
    ready: starting?.then() ?? Promise.resolve(),
    ...dispatcher(operations, pipelines, services, starting),
    routes: () => operations.map((bound) => routeInfo(bound, securityOf(bound, document, middleware))),
    document: () => (served ??= servedDocument(document, operations, middleware, options)),
    resolve: (async (token: Token) => (await container.resolve(token, undefined)).value) as Resolve,
    close: async () => {
      await starting?.catch(() => {});
      await container.root.dispose();
    },
  };
  return api;
}

/** A check that names no operation would silently never run. */
function requireOperations(
  operations: readonly BoundOperation[],
  { validate, limits, errors = {} }: RuntimeOptions,
): void {
  const named = [
    ...Object.keys(validationOf(validate).custom),
    ...Object.keys(limits?.operations ?? {}),
    ...Object.values(errors).flatMap(({ entry }) => entry.operations ?? []),
  ];
  const unknown = named.find((id) => !operations.some(({ operation }) => operation.id === id));
  if (unknown !== undefined)
    throw new Error(
      `validate.custom, limits or errors names the operation ${JSON.stringify(unknown)}, which the API does not have.`,
    );
}

function routeInfo(
  { operation: { id, method, path }, fullPath, ownPath, binding, contract }: BoundOperation,
  security: RouteInfo['security'],
): RouteInfo {
  return {
    id,
    method,
    path,
    fullPath: ownPath ?? fullPath,
    ...(ownPath !== undefined && { alsoAt: fullPath }),
    servedBy: binding?.owner,
    implemented: isImplemented(binding),
    security,
    hidden: contract?.hidden === true,
  };
}
