import { responseFor, type Operation, type Spec } from '../../spec/index.js';
import { NoSample } from '../samples/no-sample.js';
import { checkInvalidRequests } from './checks/invalid-requests.js';
import { checkMethods } from './checks/methods.js';
import { checkSecurity } from './checks/security.js';
import { Session } from './checks/session.js';
import { checkChangeOfDeleted, checkSequences } from './checks/sequences.js';
import { checkValidRequests } from './checks/valid-requests.js';
import { succeeded, type Call } from './call.js';
import { CannotTest, isSafe, type ContractOptions } from './options.js';
import type { Change, Leftover, OperationResult, Report } from './result.js';
import { TestCase } from './test-case.js';
import { TestRun } from './test-run.js';
import type { Transport } from './transport.js';
import { Watch } from './watch.js';

const MOST_HANGS = 3;

/** Tests a server against a document, one operation at a time. Each test creates what it needs. */
export class Tester {
  readonly testRun: TestRun;
  readonly #watch: Watch;
  readonly #session = new Session();
  readonly #pathsProbed = new Set<string>();
  /** The ids of the operations that the gate kept from being tested. */
  readonly #held = new Set<string>();

  /** Throws `CannotTest` for a wrong option. */
  constructor(
    spec: Spec,
    transport: Transport,
    options: ContractOptions = {},
    excluded?: readonly Operation[],
  ) {
    this.testRun = new TestRun(spec, transport, options, excluded);
    this.#watch = new Watch(this.testRun);
  }

  /** Tests every chosen operation. Where the server goes down, the report has `error` and what was found until then. */
  async run(onResult?: (result: OperationResult) => void): Promise<Report> {
    const { plan, statuses, transport } = this.testRun;
    const report: Report = { format: 1, seed: plan.seed, operations: [] };
    try {
      for (const operation of plan.chosen) {
        const result = await this.test(operation);
        if (this.testRun.interrupted) throw new CannotTest('The run was interrupted.');
        report.operations.push(result);
        onResult?.(result);
      }
      await this.#watch.look();
    } catch (error) {
      if (!(error instanceof CannotTest)) throw error;
      report.error = this.testRun.credentials.secrets.mask(error.message);
    }
    if (statuses.size === 1 && statuses.has(404))
      report.error ??= `Every request got 404. The operations' paths are appended to ${transport.base}: does it lack the base path?`;
    return {
      ...report,
      failure: report.error === undefined ? this.failureOf(report.operations) : undefined,
      leftovers: this.leftovers(),
      changes: this.changes(),
      partlyCompared: this.testRun.tables
        .filter(({ isCut }) => isCut)
        .map(({ list, rows }) => ({ list: list.id, rows: rows.length })),
      requests: this.testRun.requests,
    };
  }

  /** Why a whole run with these results proves too little. */
  failureOf(results: readonly OperationResult[]): string | undefined {
    const unverified = results.filter(({ outcome }) => outcome === 'unverified');
    const { strict } = this.testRun.plan.options;
    if (strict && unverified.length > 0)
      return `${unverified.length} of ${results.length} operations are unverified, and the run is strict`;
    const provesNothing = results.every(({ outcome }) => outcome !== 'passed' && outcome !== 'failed');
    return provesNothing && (strict || unverified.length > 0 || results.some(({ id }) => this.#held.has(id)))
      ? 'no operation was verified'
      : undefined;
  }

  /** What the run has left on a server, unless that is the mock or in this process. */
  leftovers(): Leftover[] {
    const { isMockOrInProcess, ledger } = this.testRun;
    const known = isMockOrInProcess ? [] : ledger.leftovers();
    const listed = this.#watch.leftovers();
    return [...known, ...listed.filter((one) => !known.some(({ createdBy }) => createdBy === one.createdBy))];
  }

  /** What has happened to rows that the run did not create. */
  changes(): Change[] {
    const mask = (text: string): string => this.testRun.credentials.secrets.mask(text);
    return this.#watch.changes.map((change) => ({ ...change, ids: change.ids.map(mask) }));
  }

  /** Tests one operation. Throws `CannotTest` where the server is down or a set-up fails. */
  async test(operation: Operation): Promise<OperationResult> {
    const { testRun } = this;
    const testCase = new TestCase(testRun, operation);
    const objection = await this.#objectionTo(operation);
    if (objection) return resultOf(testCase, { outcome: 'skipped', reason: objection });
    testRun.credentials.renew();
    testRun.ledger.begin(operation);
    testRun.heldBack.clear();
    try {
      await checkValidRequests(testCase);
    } catch (error) {
      if (!(error instanceof NoSample)) throw error;
      testCase.obstacle = error.message;
    }
    await this.#session.check(testCase);
    await checkSequences(testCase);
    await checkInvalidRequests(testCase);
    await checkSecurity(testCase);
    if (testCase.valid.some(succeeded) && !this.#pathsProbed.has(operation.path)) {
      this.#pathsProbed.add(operation.path);
      await checkMethods(testCase);
    }
    if (!testCase.stopped) await testCase.pool.clear();
    const known = testRun.ledger.current.length;
    await checkChangeOfDeleted(testCase);
    if (!testCase.stopped && testRun.ledger.current.length > known) await testCase.pool.clear();
    if (testRun.ledger.written.size > 0) await this.#watch.look(operation);
    for (const call of testCase.pool.crashes) {
      const {
        status,
        operation: { id },
      } = call;
      // It is the fault of another operation, whose own test may never bring it about.
      testCase.report(call, {
        check: 'server-error',
        expected: `no 5xx from ${id}, which cleaned up`,
        got: String(status),
        cause: `${status} ${id}`,
        warning: true,
      });
    }
    const verdict = verdictOf(testCase);
    if (verdict.outcome === 'skipped') this.#held.add(operation.id);
    return resultOf(testCase, verdict);
  }

  async #objectionTo(operation: Operation): Promise<string | undefined> {
    const { testRun } = this;
    if (testRun.hangs >= MOST_HANGS) return `the server has let ${MOST_HANGS} requests in a row time out`;
    const objection = testRun.objectionTo(operation);
    if (objection || (await testRun.canAddress(operation))) return objection;
    return 'only a label, which is not sent, tells it from another operation';
  }
}

type Verdict = Pick<OperationResult, 'outcome' | 'reason'>;

function verdictOf(testCase: TestCase): Verdict {
  const { testRun, operation, failures, valid, obstacle, onlyErrors, pool } = testCase;
  if (failures.size > 0) return { outcome: 'failed' };
  if (valid.some(succeeded)) return { outcome: 'passed' };
  const statuses = [...new Set(valid.map(({ status }) => status))].sort();
  if (statuses.includes(501)) return { outcome: 'todo', reason: 'not implemented' };
  const said = (calls: Call[]): string => {
    // An empty body gets the least telling answer.
    const bySize = calls.toSorted(
      (a, b) => Number((b.request.body?.length ?? 0) > 2) - Number((a.request.body?.length ?? 0) > 2),
    );
    const texts = [...new Set(bySize.map((call) => testCase.excerptOf(call, 120)))].filter(Boolean);
    return texts.length > 0 ? ` (${texts.slice(0, 2).join('; ')})` : '';
  };
  const needed = [...pool.refusals].filter(([one]) => !isSafe(one.method));
  const parent =
    needed.find(([one]) => operation.path.startsWith(one.path)) ??
    (valid.length === 0 ? needed[0] : undefined);
  const ofParent = parent
    ? `; ${parent[0].id}, which it needs, got ${parent[1][0]?.status}${said(parent[1])}`
    : '';
  const held = testRun.heldBack.get(operation);
  // The first create that was held back is where a fixture does most good.
  const [creator, ofCreator] =
    [...testRun.heldBack].find(
      ([one]) =>
        one !== operation &&
        !testRun.ledger.written.has(one) &&
        testRun.resources.some(({ create }) => create === one),
    ) ?? [];
  const unmade =
    creator && !parent
      ? `${creator.id}, which it needs, is held back: ${ofCreator?.reason}; a fixture for that`
      : '';
  if (valid.length === 0 && held !== undefined && !parent)
    return {
      outcome: 'skipped',
      reason: unmade
        ? `${held.reason}, since ${unmade} or --disposable lifts this`
        : `${held.reason}; ${held.keys ? 'a fixture or ' : ''}--disposable lifts this`,
    };
  if (valid.length === 0) return { outcome: 'unverified', reason: (held?.reason ?? obstacle) + ofParent };
  if (onlyErrors && valid.every(({ mock }) => mock))
    return { outcome: 'unverified', reason: 'the document has no success for the mock to give' };
  const missing = [...testRun.credentials.usual(operation)].filter(([, how]) => how === 'made-up');
  const advice = !statuses.some((status) => status === 401 || status === 403)
    ? `${unmade || 'a fixture'} may help`
    : missing.length > 0
      ? `give a credential for ${missing.map(([name]) => name).join(' and ')}`
      : 'check the credentials and the fixture';
  const got = statuses.map((status) => status || 'no answer').join(' or ');
  return {
    outcome: 'unverified',
    reason: `every valid request got ${got}${said(valid)}${ofParent}; ${advice}`,
  };
}

function resultOf(testCase: TestCase, verdict: Verdict): OperationResult {
  const { id, method, path } = testCase.operation;
  const statuses = [...testCase.statuses].sort();
  const seen = new Set(statuses.map((status) => responseFor(testCase.responses, status)?.status));
  const documented = testCase.responses.map(({ status }) => status);
  return {
    id,
    method,
    path,
    ...verdict,
    mock: testCase.valid.some((call) => succeeded(call) && call.mock),
    requests: testCase.requests,
    inconclusive: testCase.inconclusive,
    responses: {
      documented,
      seen: documented.filter((status) => seen.has(status)),
      undocumented: statuses.filter((status) => !testCase.documents(status)),
    },
    failures: testCase.findings('failures'),
    warnings: testCase.findings('warnings'),
  };
}
