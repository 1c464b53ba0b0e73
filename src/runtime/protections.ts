import type { OpenApiDocument } from '../spec/index.js';
import { apiLimitsOf, type Limits } from '../wire/index.js';
import { wrapperOf } from './around-handler.js';
import type { BoundOperation } from './binding/bound-operation.js';
import { replacingProviders } from './injection/doubtful-providers.js';
import type { Provider } from './injection/provider.js';
import { nameOf } from './injection/token.js';
import type { MiddlewarePlan } from './middleware-plan.js';
import type { MiddlewareObject } from './middleware.js';
import { seemsToRefuse } from './misplaced-guards.js';
import { validationOf } from './option-rules.js';
import type { RuntimeOptions } from './options.js';
import { rateLimits } from './security/unlimited-guesses.js';

/** Where `scaffold build` leaves a function, which is told of each API that a bundle makes. */
export const ON_ASSEMBLY = Symbol.for('openapi-scaffold.on-assembly');

/** What stands between callers and an API's handlers. Plain JSON. */
export interface Protections {
  document: OpenApiDocument;
  /** By route, such as `GET /pets`: each that the code adds to the document's, in words. `jwt()` and `cors()` have an entry too. */
  routes: Record<string, string[]>;
  /** By route, and then by name: the numbers of which a larger lets in more. */
  bounds: Record<string, Record<string, number>>;
  /** By route, a number for each rate limit that counts in its own memory. */
  counters: Record<string, number[]>;
  /** The classes that are made once for this API. */
  singletons: string[];
  /** The tokens that have several providers. */
  replaced: string[];
}

// Filled only under `scaffold build`, where it numbers the rate limits of all APIs.
const numbers = /* @__PURE__ */ new Map<object, number>();

// The same, with the checks of what has been made since the last API.
let settings: Record<string, string[]> = {};

/** Notes for `scaffold build` which checks something such as `jwt()` was given. */
export function noteChecks(name: string, checks: Record<string, unknown>): void {
  if (ON_ASSEMBLY in globalThis)
    (settings[name] ??= []).push(...Object.keys(checks).filter((key) => checks[key]));
}

/** Tells `scaffold build`, if that is what loads this code, of an API's protections. */
export function reportProtections(
  document: OpenApiDocument,
  operations: readonly BoundOperation[],
  middleware: MiddlewarePlan,
  {
    strictSecurity,
    hooks,
    formats = {},
    keywords = {},
    providers = [],
    ...options
  }: RuntimeOptions & { providers?: readonly Provider[] },
): void {
  const report = (globalThis as { [ON_ASSEMBLY]?(protections: Protections): void })[ON_ASSEMBLY];
  if (!report) return;
  const validate = validationOf(options.validate);
  const common = [
    strictSecurity && 'strictSecurity',
    hooks?.beforeHandler && 'hooks.beforeHandler',
    hooks?.afterHandler && 'hooks.afterHandler',
    validate.stripResponses && 'stripResponses',
    validate.undeclaredBody !== 'keep' && 'undeclaredBody',
    validate.undeclaredQuery === 'refuse' && 'undeclaredQuery',
    validate.undeclaredHeaders === 'refuse' && 'undeclaredHeaders',
    ...Object.keys(formats).map((name) => `the format ${name}`),
    ...Object.keys(keywords).map((name) => `the keyword ${name}`),
  ];
  const limits = apiLimitsOf(options.limits);
  const found: Protections = {
    document,
    routes: settings,
    bounds: {},
    counters: {},
    singletons: providers.filter((one) => typeof one === 'function').map(nameOf),
    replaced: [...new Set(replacingProviders(providers).map(([token]) => nameOf(token)))],
  };
  for (const bound of operations) {
    const { id, method, path } = bound.operation;
    const layers = middleware.of(bound);
    const validates = bound.steps?.validates !== false;
    const route = `${method} ${path}`;
    found.routes[route] = [
      ...layers.flatMap(descriptionsOf),
      validates && validate.requests && 'the check of requests',
      validates && validate.responses === true && 'the check of responses',
      Object.hasOwn(validate.custom, id) && 'validate.custom',
      ...common,
    ].filter((one) => typeof one === 'string');
    found.bounds[route] = {
      trustProxy: options.trustProxy ?? 0,
      ...(bound.operation.object.requestBody && bodyBounds(limits.operations.get(id) ?? limits.common)),
      ...rateBounds(layers),
    };
    found.counters[route] = layers
      .filter(({ handle }) => rateLimits.get(handle)?.hasStore === false)
      .map(({ handle }) => numberOf(handle));
  }
  settings = {};
  report(found);
}

/** A middleware, in words that are more and more exact. So one that gives way to another of another name is missed. */
function descriptionsOf({ handle, when }: MiddlewareObject): string[] {
  // A bundler numbers the names that occur twice.
  const name = (wrapperOf.get(handle) ?? handle).name.replace(/\d+$/, '');
  const limit = rateLimits.get(handle);
  const exact = limit
    ? `a middleware that limits the rate ${limit.byCaller ? 'of each caller' : 'before security'}`
    : !/^(?:handle)?$/.test(name) && `a middleware that is named ${name}`;
  return ['a middleware', exact, !when && 'a middleware that runs for every request'].filter(
    (one) => typeof one === 'string',
  );
}

function bodyBounds({ bodyBytes, uploadBytes, fileBytes }: Limits): Record<string, number> {
  // The other two follow `bodyBytes`, where they are not set.
  return {
    bodyBytes,
    ...(uploadBytes !== bodyBytes && { uploadBytes }),
    ...(fileBytes !== uploadBytes && { fileBytes }),
  };
}

function rateBounds(layers: readonly MiddlewareObject[]): Record<string, number> {
  const all = layers.flatMap(({ handle }) => rateLimits.get(handle) ?? []);
  const first = layers.findIndex(({ handle }) => rateLimits.get(handle)?.byCaller === false);
  return {
    ...(all.length > 0 && {
      'the rate limit for an hour': Math.min(
        ...all.map(({ limit, windowMs }) => Math.ceil((limit * 3_600_000) / windowMs)),
      ),
    }),
    // What a guard in front refuses is never counted.
    ...(first >= 0 && {
      'the number of guards before the rate limit': layers
        .slice(0, first)
        .filter(({ handle }) => seemsToRefuse(handle)).length,
    }),
  };
}

function numberOf(counter: object): number {
  if (!numbers.has(counter)) numbers.set(counter, numbers.size);
  return numbers.get(counter) as number;
}
