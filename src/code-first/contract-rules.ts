import { aDefinedError, aMiddleware, securityRequirements } from '../runtime/index.js';
import {
  aBoolean,
  anything,
  aString,
  checkOptions,
  isPlainObject,
  listOf,
  must,
  recordOf,
  type Rule,
  type Rules,
} from '../spec/index.js';
import { isInFull, isStandard, type ForeignKeys, type RouteContract } from './contract.js';

const ADVICE: Record<keyof ForeignKeys, string> = {
  then: 'Await the promise.',
  middlewares: 'Call it `middleware`.',
  guards: 'Call it `middleware`.',
  preHandler: 'Call it `middleware`.',
  auth: 'Use `security`, such as [{ bearerAuth: [] }].',
  scopes: "Use `security`, such as [{ oauth: ['admin'] }].",
  params: 'Call it `path`.',
  parameters: 'Use `path`, `query`, `headers` and `cookies`.',
  querystring: 'Call it `query`.',
  requestBody: 'Call it `body`.',
  response: 'Call it `responses`, with a schema for each status.',
  schema: 'Put `body`, `query` and the like in the contract itself.',
};

/** For `externalDocs`. */
export const externalDocsRule: Rule = (value, name) =>
  aString((value as { url?: unknown }).url, `${name}.url`);

/** Gives a contract without the keys that are not set. Throws on anything in it that would be ignored. */
export function checkedContract(given: RouteContract, aSchema: Rule): RouteContract {
  const content: Rule = (value, name) => {
    must(
      'an object of schemas by media type',
      (one) => isPlainObject(one) && Object.keys(one).every((key) => key.includes('/')),
    )(value, name);
    recordOf(aSchema)(value, name);
  };
  const part =
    (rules: Record<string, Rule>): Rule =>
    (value, name) => {
      if (!isInFull(value)) return aSchema(value, name);
      checkOptions(value, { content: anything, description: aString, ...rules }, name);
      content((value as { content: unknown }).content, `${name}.content`);
    };
  const response = part({ headers: aSchema });
  const rules: Rules<Omit<RouteContract, keyof ForeignKeys>> = {
    ...{ operationId: aString, summary: aString, description: aString, tags: listOf(aString) },
    ...{ deprecated: aBoolean, hidden: aBoolean, atRoot: aBoolean, validate: aBoolean },
    ...{ path: aSchema, query: aSchema, headers: aSchema, cookies: aSchema },
    body: part({ required: aBoolean }),
    responses(value, name) {
      must('an object of schemas by status, such as { 200: schema }', (one) => !isStandard(one))(value, name);
      recordOf((one, at) => (one === null ? undefined : response(one, at)))(value, name);
    },
    security: securityRequirements,
    middleware: listOf(aMiddleware),
    errors: listOf(aDefinedError),
    externalDocs: externalDocsRule,
  };
  must('an object such as { body, responses }', (one) => !isStandard(one) && typeof one === 'object')(
    given,
    'The contract',
  );
  const extensions = Object.keys(given).filter((key) => key.startsWith('x-'));
  return checkOptions(
    given,
    { ...rules, ...Object.fromEntries(extensions.map((key) => [key, anything])) },
    'contract',
    ADVICE,
  );
}
