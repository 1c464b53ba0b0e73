import {
  isObject,
  PARAMETER_GROUPS,
  parametersOf,
  requestBodyOf,
  type OpenApiDocument,
  type Operation,
} from '../../spec/index.js';
import type { Vocabulary } from '../../validate/index.js';
import type { Awaitable, BasicCredential, RequestValues } from '../../wire/index.js';
import { endsSession } from './actions.js';

/** Every check, by the name that options and reports use. */
const CHECKS = [
  'answer',
  'server-error',
  'status',
  'media-type',
  'body',
  'write-only',
  'headers',
  'valid-request',
  'invalid-request',
  'credentials',
  'method',
  'sequence',
] as const;

/** The name of a check. */
export type Check = (typeof CHECKS)[number];

/** A key or a token, or the two parts of HTTP Basic. */
export type Credential = string | BasicCredential;

/** Runs before a request. It is told the path that the request will have, and what its test has created so far. */
type SetUp = (made: {
  path: Record<string, unknown>;
  created: { operationId: string; id: unknown; sent: unknown; body: unknown }[];
}) => Awaitable<RequestValues | void>;

/** What to test, and with what. Operations are named by `operationId`, or as `GET /pets`. */
export interface ContractOptions extends Vocabulary {
  /** By scheme name. A function is called once for each operation that is tested. */
  credentials?: Record<string, Credential | (() => Awaitable<Credential>)>;
  /** Sent with every request. */
  headers?: Record<string, string>;
  /** By operation: values that take the place of generated ones in each valid request. */
  fixtures?: Record<string, RequestValues>;
  /** By operation: runs before each valid request, and may return a fixture for it. */
  setUp?: Record<string, SetUp>;
  /** The operations to test. Others may still be called to create what these need. */
  operations?: readonly string[];
  /** Operations that are never called. */
  skipOperations?: readonly string[];
  checks?: readonly Check[];
  skipChecks?: readonly Check[];
  /** Sends only GET, HEAD, OPTIONS and QUERY. */
  readOnly?: boolean;
  /** Says that the data does not matter, so requests may change what the run did not create. Default: only in process and on the mock. */
  disposable?: boolean;
  /** Fails on an operation that no valid request got through to. */
  strict?: boolean;
  /** Default: 1. */
  seed?: number;
  /** Random requests for each operation. Boundaries and invalid requests stop at ten times as many. Default: 20. */
  runs?: number;
  /** Milliseconds for one whole exchange. Default: 10,000. */
  timeout?: number;
}

/** Why a run cannot start or go on: a wrong option, a set-up that threw, a server that is down. */
export class CannotTest extends Error {
  override readonly name = 'CannotTest';
}

/** The options, checked, with their defaults and with names turned into operations. */
export interface Plan {
  options: ContractOptions;
  chosen: Operation[];
  skipped: ReadonlySet<Operation>;
  checks: ReadonlySet<Check>;
  fixtures: ReadonlyMap<Operation, RequestValues>;
  setUp: ReadonlyMap<Operation, SetUp>;
  seed: number;
  runs: number;
  timeout: number;
}

const OPTIONS = Object.keys({
  credentials: 0,
  headers: 0,
  fixtures: 0,
  setUp: 0,
  operations: 0,
  skipOperations: 0,
  checks: 0,
  skipChecks: 0,
  readOnly: 0,
  disposable: 0,
  strict: 0,
  seed: 0,
  runs: 0,
  timeout: 0,
  formats: 0,
  keywords: 0,
} satisfies Record<keyof ContractOptions, 0>);

/** Whether a method only reads. */
export function isSafe(method: string): boolean {
  return ['GET', 'HEAD', 'OPTIONS', 'QUERY'].includes(method);
}

/** The operation with an `operationId` or a route such as `GET /pets`. Throws if there is none. */
export function operationNamed(operations: readonly Operation[], name: string): Operation {
  const found = operations.find(({ id, method, path }) => id === name || `${method} ${path}` === name);
  if (found) return found;
  const ids = operations.map(({ id }) => id);
  throw unknown('operation', name, ids);
}

/** Checks the options against the document. An unknown name is an error, since it would test less in silence. */
export function planOf(document: OpenApiDocument, operations: Operation[], options: ContractOptions): Plan {
  requireKnown('option', Object.keys(options), OPTIONS);
  requireKnown('check', [...(options.checks ?? []), ...(options.skipChecks ?? [])], CHECKS);
  const schemes = Object.keys(document.components?.securitySchemes ?? {});
  requireKnown('security scheme', Object.keys(options.credentials ?? {}), schemes);
  for (const [name, value] of Object.entries(options.headers ?? {})) {
    if (!/^[!#$%&'*+.^`|~\w-]+$/.test(name) || !/^[\t\x20-\x7e\x80-\xff]*$/.test(value))
      throw new CannotTest(`The header ${JSON.stringify(name)} has a character that HTTP does not allow.`);
  }
  for (const name of ['readOnly', 'disposable', 'strict'] as const)
    if (!['boolean', 'undefined'].includes(typeof options[name]))
      throw new CannotTest(`The option ${name} must be true or false.`);
  const named = (name: string): Operation => operationNamed(operations, name);
  const byOperation = <T>(record: Record<string, T> = {}): Map<Operation, T> =>
    new Map(Object.entries(record).map(([name, value]) => [named(name), value]));
  const fixtures = byOperation(options.fixtures);
  for (const [operation, fixture] of fixtures) checkFixture(document, operation, fixture);
  const chosen = new Set(options.operations?.map(named) ?? operations);
  const checks = new Set((options.checks ?? CHECKS).filter((check) => !options.skipChecks?.includes(check)));
  if (checks.size === 0) throw new CannotTest('No check is left to run, so every operation would pass.');
  return {
    options,
    chosen: operations
      .filter((operation) => chosen.has(operation))
      .sort((a, b) => Number(endsSession(a)) - Number(endsSession(b))),
    skipped: new Set(options.skipOperations?.map(named)),
    checks,
    fixtures,
    setUp: byOperation(options.setUp),
    seed: wholeNumber('seed', options.seed ?? 1, 0),
    runs: wholeNumber('runs', options.runs ?? 20, 1),
    timeout: wholeNumber('timeout', options.timeout ?? 10_000, 1),
  };
}

/** Throws if a fixture names something that its operation does not take. */
export function checkFixture(document: OpenApiDocument, operation: Operation, fixture: RequestValues): void {
  if (!isObject(fixture)) throw new CannotTest(`The fixture of ${operation.id} must be an object.`);
  const groups = [...new Set(Object.values(PARAMETER_GROUPS))];
  const parts = [...groups, ...(requestBodyOf(document, operation) ? ['body', 'contentType'] : [])];
  requireKnown(`part of a request to ${operation.id} called`, Object.keys(fixture), parts);
  const parameters = parametersOf(document, operation);
  for (const group of groups) {
    const keys = parameters.filter((one) => PARAMETER_GROUPS[one.in] === group).map(({ key }) => key);
    requireKnown(
      `parameter in the ${group} of ${operation.id} called`,
      Object.keys(fixture[group] ?? {}),
      keys,
    );
  }
}

function wholeNumber(name: string, value: number, least: number): number {
  if (Number.isInteger(value) && value >= least && value < 2 ** 31) return value;
  throw new CannotTest(`The ${name} must be a whole number from ${least} to ${2 ** 31 - 1}.`);
}

function requireKnown(what: string, names: readonly string[], known: readonly string[]): void {
  const stranger = names.find((name) => !known.includes(name));
  if (stranger !== undefined) throw unknown(what, stranger, known);
}

function unknown(what: string, name: string, known: readonly string[]): CannotTest {
  const start = name.slice(0, 4).toLowerCase();
  const shown = known.length > 20 ? known.filter((one) => one.toLowerCase().startsWith(start)) : known;
  const advice = shown.length > 0 ? ` Did you mean one of ${shown.slice(0, 20).join(', ')}?` : '';
  return new CannotTest(`There is no ${what} ${JSON.stringify(name)}.${advice}`);
}
