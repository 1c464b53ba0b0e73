/** A mistake that the user can put right. It is printed without a stack trace, and the command exits with 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';

  constructor(
    message: string,
    /** The files in which a change may put it right. */
    readonly files: readonly string[] = [],
  ) {
    super(message);
  }
}
