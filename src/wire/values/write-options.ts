import type { Finding, Passes, Validators } from '../../validate/index.js';
import type { Limits } from '../limits.js';

/** A response that the document does not allow. It is logged, and the client sees only a 500. */
export class ContractViolation extends Error {
  override readonly name = 'ContractViolation';

  constructor(what: string, findings: readonly Finding[] = []) {
    const listed = findings.map(({ pointer, message }) => `${JSON.stringify(pointer || '/')} ${message}`);
    super(`The response breaks the contract. ${what}${listed.length > 0 ? `: ${listed.join('; ')}` : ''}.`);
  }
}

/** What writing the responses of one operation needs. */
export interface WriteOptions {
  validators: Validators;
  /** Without it, every value takes the detailed path. */
  passes?: Passes;
  limits: Limits;
  validates: boolean;
  strips: boolean;
  bigints: boolean;
  /** Throws the violation, or logs it and lets the response go. */
  report(violation: ContractViolation): void;
  /** Says once that something was not checked. */
  warn(message: string): void;
  /** Told of an error in a stream, when it is too late for a 500. */
  onStreamError(error: unknown): void;
}
