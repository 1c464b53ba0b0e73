import type { RequestContext } from './handler.js';
import type { HostRequest, HostResponse } from './host.js';
import { HttpError } from './http-error.js';
import type { Problem } from './problem.js';
import { encodeHeaders } from './response/headers.js';
import { toJson } from './response/to-json.js';
import type { Settings } from './settings.js';

type Operation = RequestContext['operation'] | undefined;

const PROBLEM = 'application/problem+json';
const INTERNAL = { title: 'Internal Server Error', status: 500 };

/** The answer to an error. Only an `HttpError` speaks to the client; any other is logged and becomes a bare 500. */
export function refusalOf(
  settings: Settings,
  error: unknown,
  request: HostRequest,
  operation: Operation,
): HostResponse {
  const known = error instanceof HttpError ? error : undefined;
  const abandoned = !known && error instanceof Error && error.name === 'AbortError' && request.signal.aborted;
  if (known ? known.status === 500 || (known.status > 500 && 'cause' in known) : !abandoned) {
    logError(settings, error, operation, 'The request failed');
  }
  try {
    const problem = known ? problemOf(known) : { ...INTERNAL };
    const shaped = settings.options.formatError?.(problem, { request, operation });
    const {
      status = problem.status,
      body = problem,
      contentType = shaped ? 'application/json' : PROBLEM,
    } = shaped ?? {};
    if (!Number.isInteger(status) || status < 200 || status > 599)
      throw new TypeError('formatError gave a status outside 200 to 599.');
    const headers = encodeHeaders({
      ...known?.options.headers,
      ...shaped?.headers,
      'content-type': contentType,
    });
    return {
      status,
      headers,
      body: typeof body === 'string' && !contentType.includes('json') ? body : toJson(body),
    };
  } catch (failure) {
    logError(settings, failure, operation, 'An error could not be formatted');
    return { status: 500, headers: { 'content-type': PROBLEM }, body: JSON.stringify(INTERNAL) };
  }
}

/** Logs an error with its operation, and with nothing of the request, which may hold credentials. */
export function logError({ logger }: Settings, error: unknown, operation: Operation, message: string): void {
  try {
    logger.error({ err: error, operation: operation?.id }, message);
  } catch {
    // A broken logger must not take the answer with it.
  }
}

function problemOf({ title, status, detail, options: { errors, extensions } }: HttpError): Problem {
  return { title, ...extensions, status, ...(detail !== undefined && { detail }), ...(errors && { errors }) };
}
