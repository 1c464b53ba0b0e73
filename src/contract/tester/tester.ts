import { responseFor, type Operation, type Spec } from '../../spec/index.js';
import { NoSample } from '../samples/no-sample.js';
import { checkInvalidRequests } from './checks/invalid-requests.js';
import { checkMethods } from './checks/methods.js';
import { checkSecurity } from './checks/security.js';
import { checkChangeOfDeleted, checkSequences } from './checks/sequences.js';
import { checkValidRequests } from './checks/valid-requests.js';
import { CannotTest, type ContractOptions } from './options.js';
import type { OperationResult, Report } from './result.js';
import { Subject, succeeded } from './subject.js';
import type { Transport } from './transport.js';
import { Trial } from './trial.js';

const MOST_HANGS = 3;

/** Tests a server against a document, one operation at a time. Each test creates what it needs. */
export class Tester {
  readonly subject: Subject;
  readonly #pathsProbed = new Set<string>();

  /** Throws `CannotTest` for a wrong option. */
  constructor(spec: Spec, transport: Transport, options: ContractOptions = {}) {
    this.subject = new Subject(spec, transport, options);
  }

  /** Tests every chosen operation. Where the server goes down, the report has `error` and what was found until then. */
  async run(onResult?: (result: OperationResult) => void): Promise<Report> {
    const { plan, statuses, transport } = this.subject;
    const report: Report = { format: 1, seed: plan.seed, operations: [] };
    try {
      for (const operation of plan.chosen) {
        const result = await this.test(operation);
        report.operations.push(result);
        onResult?.(result);
      }
    } catch (error) {
      if (!(error instanceof CannotTest)) throw error;
      report.error = this.subject.credentials.secrets.mask(error.message);
    }
    if (statuses.size === 1 && statuses.has(404))
      report.error ??= `Every request got 404. The operations' paths are appended to ${transport.base}: does it lack the base path?`;
    return report;
  }

  /** Tests one operation. Throws `CannotTest` where the server is down or a set-up fails. */
  async test(operation: Operation): Promise<OperationResult> {
    const { subject } = this;
    const trial = new Trial(subject, operation);
    const objection = await this.#objectionTo(operation);
    if (objection) return resultOf(trial, { outcome: 'skipped', reason: objection });
    subject.credentials.renew();
    try {
      await checkValidRequests(trial);
    } catch (error) {
      if (!(error instanceof NoSample)) throw error;
      trial.obstacle = error.message;
    }
    await checkSequences(trial);
    await checkInvalidRequests(trial);
    await checkSecurity(trial);
    if (trial.valid.some(succeeded) && !this.#pathsProbed.has(operation.path)) {
      this.#pathsProbed.add(operation.path);
      await checkMethods(trial);
    }
    if (!trial.stopped) await trial.supplies.clear();
    await checkChangeOfDeleted(trial);
    return resultOf(trial, verdictOf(trial));
  }

  async #objectionTo(operation: Operation): Promise<string | undefined> {
    const { subject } = this;
    if (subject.hangs >= MOST_HANGS) return `the server has let ${MOST_HANGS} requests in a row time out`;
    const objection = subject.objectionTo(operation);
    if (objection || (await subject.canAddress(operation))) return objection;
    return 'only a label, which is not sent, tells it from another operation';
  }
}

type Verdict = Pick<OperationResult, 'outcome' | 'reason'>;

function verdictOf({ subject, operation, failures, valid, obstacle, onlyRefuses }: Trial): Verdict {
  if (failures.size > 0) return { outcome: 'failed' };
  if (valid.some(succeeded)) return { outcome: 'passed' };
  const statuses = [...new Set(valid.map(({ status }) => status))].sort();
  if (statuses.includes(501)) return { outcome: 'todo', reason: 'not implemented' };
  if (valid.length === 0) return { outcome: 'unverified', reason: obstacle };
  if (onlyRefuses && valid.every(({ mock }) => mock))
    return { outcome: 'unverified', reason: 'the document has no success for the mock to give' };
  const missing = [...subject.credentials.usual(operation)].filter(([, how]) => how === 'made-up');
  const advice = !statuses.some((status) => status === 401 || status === 403)
    ? 'a fixture may help'
    : missing.length > 0
      ? `give a credential for ${missing.map(([name]) => name).join(' and ')}`
      : 'check the credentials and the fixture';
  const got = statuses.map((status) => status || 'no answer').join(' or ');
  return { outcome: 'unverified', reason: `every valid request got ${got}; ${advice}` };
}

function resultOf(trial: Trial, verdict: Verdict): OperationResult {
  const { id, method, path } = trial.operation;
  const statuses = [...trial.statuses].sort();
  const seen = new Set(statuses.map((status) => responseFor(trial.responses, status)?.status));
  const documented = trial.responses.map(({ status }) => status);
  return {
    id,
    method,
    path,
    ...verdict,
    mock: trial.valid.some((call) => succeeded(call) && call.mock),
    requests: trial.requests,
    inconclusive: trial.inconclusive,
    responses: {
      documented,
      seen: documented.filter((status) => seen.has(status)),
      undocumented: statuses.filter((status) => !trial.documents(status)),
    },
    failures: [...trial.failures.values()],
    warnings: [...trial.warnings.values()],
  };
}
