import { constants } from 'node:os';
import { printableLines } from '../spec/index.js';
import { UsageError } from './usage-error.js';

/** Work that a signal stopped, and that has been undone. */
export class Interrupted extends Error {
  override readonly name = 'Interrupted';

  constructor(readonly signal: NodeJS.Signals) {
    super('Interrupted. Nothing was changed.');
  }
}

/** What to tell the user of an error. Only a fault of our own gets a stack trace. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return `error: ${String(error)}`;
  // A DocumentError is known by its shape, so that the parser is not loaded for every command.
  if ('diagnostics' in error || error instanceof Interrupted) return error.message;
  if (error instanceof UsageError || 'syscall' in error) return `error: ${error.message}`;
  return `This is a fault in openapi-scaffold. Please report it.\n${error.stack ?? error.message}`;
}

/** Prints an error on stderr, and gives the exit code for it. */
export function reportFailure(error: unknown): number {
  process.stderr.write(`${printableLines(describeFailure(error)).trimEnd()}\n`);
  return error instanceof Interrupted ? 128 + constants.signals[error.signal] : 2;
}
