import type { ErrorFormatter } from 'openapi-scaffold';

/**
 * The document has no error schema of its own, so refusals go out as RFC 9457 problems.
 * To reshape them, return a body: `(problem) => ({ body: { message: problem.title } })`.
 */
export const formatError: ErrorFormatter = () => undefined;
