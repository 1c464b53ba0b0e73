import type { RawRequest, RequestContext, ResponseHeaders } from './handler.js';

/** One bad value in a request. */
export interface ValueError {
  in: 'path' | 'query' | 'header' | 'cookie' | 'body';
  /** A JSON Pointer: `/limit` for a parameter, `/tags/0/name` in a body, empty for the whole body. */
  pointer: string;
  message: string;
}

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
  context: { request: RawRequest; operation: RequestContext['operation'] | undefined },
) => { body: unknown; status?: number; contentType?: string; headers?: ResponseHeaders } | undefined;
