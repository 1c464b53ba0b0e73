import { withFields, type Logger } from './logger.js';

// Some messages name a key that came with a request, so their number needs a bound.
const MOST_MESSAGES = 1000;

/** Tells the app of its own slips, each once for an API. */
export class Warnings {
  readonly #said = new Set<string>();
  readonly #log: Required<Logger>;

  constructor(
    logger: Logger,
    /** Whether `strictSecurity` is on. */
    readonly strict: boolean,
  ) {
    this.#log = withFields(logger, () => ({}));
  }

  /** Logs a message, unless it has been logged before. */
  once(message: string, level: 'warn' | 'error' = 'warn'): void {
    if (this.#said.has(message) || this.#said.size >= MOST_MESSAGES) return;
    this.#said.add(message);
    this.#log[level]({}, message);
  }

  /** For a guard that does nothing, which a program may have meant. With `strictSecurity` it stops the start. */
  idleGuard(message: string): void {
    if (this.strict) throw new Error(message);
    this.once(message);
  }
}
