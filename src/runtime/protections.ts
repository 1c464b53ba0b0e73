import type { OpenApiDocument } from '../spec/index.js';
import type { BoundOperation } from './binding/bound-operation.js';
import type { Provider } from './injection/provider.js';
import { nameOf } from './injection/token.js';
import type { MiddlewarePlan } from './middleware-plan.js';
import { validationOf } from './option-rules.js';
import type { RuntimeOptions } from './options.js';
import { rateLimits } from './security/unlimited-guesses.js';

/** Where `scaffold build` leaves a function, which is told of each API that a bundle makes. */
export const ON_ASSEMBLY = Symbol.for('openapi-scaffold.on-assembly');

/** What stands between callers and an API's handlers. Plain JSON. */
export interface Protections {
  document: OpenApiDocument;
  /** By route, such as `GET /pets`: each that the code adds to the document's, in words. */
  routes: Record<string, string[]>;
  /** By route, a number for each rate limit that counts in its own memory. */
  counters: Record<string, number[]>;
  /** The tokens that have several providers. */
  replaced: string[];
}

// Filled only under `scaffold build`, where it numbers the rate limits of all APIs.
const numbered: object[] = [];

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
  const routes = operations.map((bound) => {
    const { id, method, path } = bound.operation;
    const validates = bound.steps?.validates !== false;
    const own = [
      ...middleware
        .of(bound)
        .flatMap(({ when }) => ['a middleware', !when && 'a middleware that runs for every request']),
      validates && validate.requests && 'the check of requests',
      validates && validate.responses === true && 'the check of responses',
      Object.hasOwn(validate.custom, id) && 'validate.custom',
    ];
    return [`${method} ${path}`, [...own, ...common].filter(Boolean)];
  });
  const counters = operations.map((bound) => [
    `${bound.operation.method} ${bound.operation.path}`,
    middleware
      .of(bound)
      .filter(({ handle }) => rateLimits.get(handle)?.hasStore === false)
      .map(({ handle }) =>
        numbered.includes(handle) ? numbered.indexOf(handle) : numbered.push(handle) - 1,
      ),
  ]);
  const tokens = [...new Set(providers)].map((one) => (typeof one === 'function' ? one : one.provide));
  const replaced = [...new Set(tokens.filter((one, index) => tokens.indexOf(one) < index))].map(nameOf);
  report({ document, routes: Object.fromEntries(routes), counters: Object.fromEntries(counters), replaced });
}
