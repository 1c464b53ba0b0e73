import type { RawRequest, ResponseHeaders, ValueError } from '../wire/index.js';
import type { RequestContext } from './handler.js';

/** A refusal, as RFC 9457 describes it. */
export interface Problem {
  title: string;
  status: number;
  detail?: string;
  errors?: ValueError[];
  [extension: string]: unknown;
}

/**
 * Reshapes the runtime's refusals and thrown `HttpError`s. The body is sent as JSON.
 * Return `undefined` to send the problem as it is.
 * @example
 * const formatError: ErrorFormatter = (problem) => ({ body: { message: problem.detail ?? problem.title } });
 */
export type ErrorFormatter = (
  problem: Problem,
  context: { request: RawRequest; operation: RequestContext['operation'] | undefined; error?: unknown },
) => { body: unknown; status?: number; contentType?: string; headers?: ResponseHeaders } | undefined;

/** A formatter, or the name of one of ours. */
export type ErrorFormat = ErrorFormatter | 'detailed' | 'simple';
