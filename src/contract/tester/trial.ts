import {
  responseFor,
  responsesOf,
  templateNames,
  type Operation,
  type OperationResponse,
} from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import type { Check } from './options.js';
import type { Fault, Finding } from './result.js';
import type { Call, Subject, Variation } from './subject.js';
import { Supplies, type Thing } from './supplies.js';

/** A valid request that was sent: the sample that it came from, and the thing that its path names. */
export interface ValidCall extends Call {
  sample: RequestValues;
  thing?: Thing;
}

/** Statuses that come of who asks, how often or about what. A document may well leave them out. */
const CIRCUMSTANTIAL = [401, 402, 403, 404, 409, 410, 412, 413, 414, 423, 428, 429, 431];
const EXCERPT = 400;

/** The test of one operation: its requests, and what they showed. */
export class Trial {
  readonly supplies: Supplies;
  readonly responses: OperationResponse[];
  readonly failures = new Map<string, Finding>();
  readonly warnings = new Map<string, Finding>();
  readonly statuses = new Set<number>();
  /** Whether the document has only errors for the operation. */
  readonly onlyRefuses: boolean;
  /** The valid requests, in order. */
  readonly valid: ValidCall[] = [];
  requests = 0;
  inconclusive = 0;
  /** Set once a request has hung, since each further one may cost a whole time-out. */
  stopped = false;
  /** Why no valid request could be sent. */
  obstacle = 'no valid request can be written as HTTP';

  constructor(
    readonly subject: Subject,
    readonly operation: Operation,
  ) {
    this.supplies = new Supplies(subject);
    this.responses = responsesOf(subject.document, operation);
    this.onlyRefuses =
      this.responses.length > 0 && this.responses.every(({ status }) => /^[145]/.test(status));
  }

  /** Whether a check is chosen, and can still run. */
  wants(check: Check): boolean {
    return this.subject.plan.checks.has(check) && !this.stopped;
  }

  /** Whether the document has a response that covers a status. */
  documents(status: number): boolean {
    return this.responses.length === 0 || responseFor(this.responses, status) !== undefined;
  }

  /** Sends values as they are. */
  async send(values: RequestValues, variation?: Variation): Promise<Call | undefined> {
    if (this.stopped) return undefined;
    const { path } = this.operation;
    const deletes = (variation?.method ?? this.operation.method) === 'DELETE';
    const id = values.path?.[templateNames(path).at(-1) ?? ''];
    if (deletes && this.supplies.listed.has(String(id))) {
      this.obstacle = 'its requests would delete something that the run did not create';
      return undefined;
    }
    const call = await this.subject.send(this.operation, values, variation);
    if (!call) return undefined;
    this.requests++;
    this.stopped = call.lost?.hung === true;
    if (call.lost || variation?.method) return call;
    this.statuses.add(call.status);
    this.supplies.record(this.operation, call);
    return call;
  }

  /** Sends a sample, with real ids and fixtures in it. */
  async sendValid(sample: RequestValues, variation?: Variation): Promise<ValidCall | undefined> {
    if (this.stopped) return undefined;
    const { values, valid, thing } = await this.supplies.complete(this.operation, sample);
    if (!valid) this.obstacle = 'with its fixture, no request is valid';
    const call = valid ? await this.send(values, variation) : undefined;
    return call && { ...call, sample, thing };
  }

  /** What is wrong with an answer to any request. `refusal` says that the request was meant to get a 4xx. */
  async faultsOf(call: Call, refusal = false): Promise<Fault[]> {
    const { status, lost } = call;
    const { id } = this.operation;
    if (lost) return [{ check: 'answer', expected: 'an answer', got: lost.message, cause: `answer ${id}` }];
    if (status === 501) return [];
    // A mock has no other answer to give where the document has only a 5xx.
    if (status >= 500 && !(call.mock && this.onlyRefuses))
      return [{ check: 'server-error', expected: 'no 5xx', got: String(status), cause: `${status} ${id}` }];
    const faults = await this.subject.conformance.faultsOf(this.operation, call.reply);
    const excused = refusal || CIRCUMSTANTIAL.includes(status);
    return faults.map((fault) => {
      if (fault.check !== 'status') return fault;
      return excused ? { ...fault, warning: true } : { ...fault, cause: `${fault.cause} ${id}` };
    });
  }

  /** Whether a fault is one to report, and the first with its cause. */
  isNew({ check, cause, warning }: Fault): boolean {
    return this.subject.plan.checks.has(check) && !(warning ? this.warnings : this.failures).has(cause);
  }

  /** Reports faults, each cause once. */
  note(call: Call, ...faults: Fault[]): void {
    const mask = (text: string): string => this.subject.credentials.secrets.mask(text);
    for (const fault of faults) {
      if (!this.isNew(fault)) continue;
      // Masked before it is cut, so that no secret is left half there.
      const text = mask(new TextDecoder().decode(call.reply.bytes.subarray(0, 2 ** 16))).replace(/\s+/g, ' ');
      (fault.warning ? this.warnings : this.failures).set(fault.cause, {
        check: fault.check,
        expected: mask(fault.expected),
        got: mask(fault.got),
        cause: mask(fault.cause),
        response: text.length > EXCERPT ? `${text.slice(0, EXCERPT)}…` : text.trim(),
        curl: this.subject.curl(call.request),
      });
    }
  }
}
