import {
  responseFor,
  responsesOf,
  templateNames,
  type Operation,
  type OperationResponse,
} from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { succeeded, type ResourceInstance, type Call } from './call.js';
import type { Check } from './options.js';
import { repeatLine } from './repeat.js';
import { ResourcePool } from './resource-pool.js';
import type { Fault, Finding } from './result.js';
import type { TestRun, Variation } from './test-run.js';

/** A valid request that was sent: the sample that it came from, and the resource that its path names. */
export interface ValidCall extends Call {
  sample: RequestValues;
  instance?: ResourceInstance;
}

/** Statuses that come of who asks, how often or about what. A document may well leave them out. */
const CIRCUMSTANTIAL = [401, 402, 403, 404, 409, 410, 412, 413, 414, 423, 428, 429, 431];
const EXCERPT = 400;

/** The test of one operation: its requests, and what they showed. */
export class TestCase {
  readonly pool: ResourcePool;
  readonly responses: OperationResponse[];
  /** By cause: each fault, and the call that shows it. */
  readonly failures = new Map<string, [Fault, Call]>();
  readonly warnings = new Map<string, [Fault, Call]>();
  readonly statuses = new Set<number>();
  /** Whether the document has only errors for the operation. */
  readonly onlyErrors: boolean;
  /** The valid requests, in order. */
  readonly valid: ValidCall[] = [];
  requests = 0;
  inconclusive = 0;
  /** Set once a request has hung, since each further one may cost a whole time-out. */
  stopped = false;
  /** Why no valid request could be sent. */
  obstacle = 'no valid request can be written as HTTP';

  constructor(
    readonly testRun: TestRun,
    readonly operation: Operation,
  ) {
    this.pool = new ResourcePool(testRun);
    this.responses = responsesOf(testRun.document, operation);
    this.onlyErrors =
      this.responses.length > 0 && this.responses.every(({ status }) => /^[145]/.test(status));
  }

  /** Whether a check is chosen, and can still run. */
  wants(check: Check): boolean {
    return this.testRun.plan.checks.has(check) && !this.stopped;
  }

  /** Whether the document has a response that covers a status. */
  documents(status: number): boolean {
    return this.responses.length === 0 || responseFor(this.responses, status) !== undefined;
  }

  /** Sends values as they are. */
  async send(values: RequestValues, variation?: Variation): Promise<Call | undefined> {
    if (this.stopped || this.testRun.interrupted) return undefined;
    const { path } = this.operation;
    const deletes = (variation?.method ?? this.operation.method) === 'DELETE';
    const id = values.path?.[templateNames(path).at(-1) ?? ''];
    if (deletes && this.pool.listed.has(String(id)) && (await this.testRun.isDisposable())) {
      this.obstacle = 'its requests would delete something that the run did not create';
      return undefined;
    }
    const call = await this.testRun.send(this.operation, values, variation);
    if (!call) return undefined;
    this.requests++;
    this.stopped = call.lost?.hung === true;
    if (call.lost || variation?.method) return call;
    this.statuses.add(call.status);
    this.pool.record(call);
    return call;
  }

  /** Sends a sample, with real ids and fixtures in it. */
  async sendValid(sample: RequestValues, variation?: Variation): Promise<ValidCall | undefined> {
    if (this.stopped || this.testRun.interrupted) return undefined;
    const { values, valid, instance } = await this.pool.complete(this.operation, sample);
    if (!valid) this.obstacle = 'with its fixture, no request is valid';
    const call = valid ? await this.send(values, variation) : undefined;
    return call && { ...call, sample, instance };
  }

  /** What is wrong with an answer to any request. `expectsError` says that the request was meant to get a 4xx. */
  async faultsOf(call: Call, expectsError = false): Promise<Fault[]> {
    const { status, lost } = call;
    const { id } = this.operation;
    if (lost) return [{ check: 'answer', expected: 'an answer', got: lost.message, cause: `answer ${id}` }];
    if (status === 501) return [];
    // A mock has no other answer to give where the document has only a 5xx.
    if (status >= 500 && !(call.mock && this.onlyErrors))
      return [{ check: 'server-error', expected: 'no 5xx', got: String(status), cause: `${status} ${id}` }];
    const faults = await this.testRun.conformance.faultsOf(this.operation, call.reply);
    const excused = expectsError || CIRCUMSTANTIAL.includes(status);
    return faults.map((fault) => {
      if (fault.check !== 'status') return fault;
      return excused ? { ...fault, warning: true } : { ...fault, cause: `${fault.cause} ${id}` };
    });
  }

  /** Whether a fault is one to report, and the first with its cause. */
  isNew({ check, cause, warning }: Fault): boolean {
    return this.testRun.plan.checks.has(check) && !(warning ? this.warnings : this.failures).has(cause);
  }

  /** The start of an answer's body. It is masked before it is cut, so that no secret is left half there. */
  excerptOf({ reply }: Call, length = EXCERPT): string {
    const text = this.testRun.credentials.secrets
      .mask(new TextDecoder().decode(reply.bytes.subarray(0, 2 ** 16)))
      .replace(/\s+/g, ' ');
    return text.length > length ? `${text.slice(0, length)}…` : text.trim();
  }

  /** Reports faults, each cause once. */
  report(call: Call, ...faults: Fault[]): void {
    for (const fault of faults)
      if (this.isNew(fault)) (fault.warning ? this.warnings : this.failures).set(fault.cause, [fault, call]);
  }

  /** What was reported, with its secrets masked. Ask after cleaning up, which each repeat line does too. */
  findings(kind: 'failures' | 'warnings'): Finding[] {
    const mask = (text: string): string => this.testRun.credentials.secrets.mask(text);
    return [...this[kind].values()].map(([fault, call]) => ({
      check: fault.check,
      expected: mask(fault.expected),
      got: mask(fault.got),
      cause: mask(fault.cause),
      response: this.excerptOf(call),
      ...(call.reply.exception && { exception: mask(call.reply.exception) }),
      curl: repeatLine(this.testRun.transport.base, call, mask, (one) => this.#stillHeld(one)),
    }));
  }

  /** The unique texts of a call whose resource is still on the server, which would refuse them a second time. */
  #stillHeld(call: Call): string[] {
    const { fresh, ledger, transport } = this.testRun;
    const instance = call.created ?? call.mentions.findLast(({ keys }) => keys[0] === 'path')?.instance;
    const isGone = instance?.removed && !ledger.survives.get(instance.resource);
    return isGone || transport.inProcess || !succeeded(call) ? [] : fresh.uniqueTextsOf(call);
  }
}
