import { externalDocsRule } from '../code-first/index.js';
import { RUNTIME_RULES, securityRequirements } from '../runtime/index.js';
import {
  anObject,
  anything,
  aString,
  checkOptions,
  listOf,
  mapValues,
  must,
  oneOf,
  recordOf,
  type Rule,
  type Rules,
  type SecuritySchemeObject,
} from '../spec/index.js';
import type { ApiOptions } from './options.js';

/** A rule for an object of OpenAPI's, which must have some fields and may have any others. */
function having(...fields: string[]): Rule {
  return (value, name) => {
    anObject(value, name);
    for (const field of fields) aString(Reflect.get(value as object, field), `${name}.${field}`);
  };
}

const aScheme: Rule = (value, name) => {
  anObject(value, name);
  const { type, in: location, $ref } = value as SecuritySchemeObject & { $ref?: string };
  if ($ref !== undefined) return;
  oneOf('apiKey', 'http', 'oauth2', 'openIdConnect', 'mutualTLS')(type, `${name}.type`);
  if (type === 'http') having('scheme')(value, name);
  if (type !== 'apiKey') return;
  having('name')(value, name);
  oneOf('header', 'query', 'cookie')(location, `${name}.in`);
};

const ROUTE = { method: aString, path: aString, contract: anything, handler: anything };
const IN_THE_CONTRACT = 'Put it in the contract: Get(path, contract, handler).';

const aRoute: Rule = (value, name) => {
  // A route that was given no handler is a decorator. Binding says so, with its path.
  if (typeof value === 'function' && 'method' in value) return;
  having('method', 'path')(value, name);
  checkOptions(
    value,
    ROUTE,
    name,
    mapValues(value as Record<string, unknown>, () => IN_THE_CONTRACT),
  );
};

const RULES: Rules<ApiOptions> = {
  ...RUNTIME_RULES,
  spec: anything,
  info: anObject,
  servers: listOf(having('url')),
  tags: listOf(having('name')),
  externalDocs: externalDocsRule,
  securitySchemes: recordOf(aScheme),
  defaultSecurity: securityRequirements,
  controllers: listOf(anything),
  handlers: anObject,
  routes: listOf(aRoute),
  basePath: must(
    'a path such as /v1, with no host',
    (value) => typeof value === 'string' && !/^\w+:\/\//.test(value),
  ),
  providers: listOf(anything),
};

const ADVICE = {
  securityHandlers: 'Call it `security`.',
  auth: 'Call it `security`.',
  authentication: 'Call it `security`.',
  guards: 'Call it `middleware`.',
  use: 'Call it `middleware`.',
  apiSpec: 'Call it `spec`.',
  document: 'Call it `spec`.',
  prefix: 'Call it `basePath`.',
  validateRequests: 'Write validate: { requests }.',
  validateResponses: 'Write validate: { responses }.',
  cors: 'Write middleware: [cors()], from openapi-scaffold/middleware.',
  rateLimit: 'Write middleware: [rateLimit({ limit })], from openapi-scaffold/middleware.',
};

/** Gives the options that are set. Throws on one that is unknown or of the wrong kind. */
export function checkedOptions(options: ApiOptions): ApiOptions {
  return checkOptions(
    options,
    RULES,
    'createApi()',
    (globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN ? {} : ADVICE,
  );
}
