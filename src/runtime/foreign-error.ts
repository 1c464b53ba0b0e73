import { isPlainObject } from '../spec/index.js';
import { HttpError, statusNamed, type ResponseHeaders } from '../wire/index.js';

// Where HTTP clients keep what they sent or got.
const OF_A_CLIENT = [
  'request',
  'response',
  'rawResponse',
  'responseHeaders',
  'responseBody',
  'rawType',
  '$metadata',
  '$response',
];

// What an app sets on an error of its own, for its caller. An upstream's response always has other headers too.
const FOR_THE_CALLER = /^(?:retry-after|www-authenticate|allow|location|cache-control|(?:x-)?ratelimit.*)$/i;

/**
 * An error of another library as an `HttpError`, if its `statusCode` or `code` names a status: 404 or `NOT_FOUND`.
 * An HTTP client's error does not count, since its status and message are an upstream's. Nor does `status`, for that reason.
 */
export function asHttpError(error: unknown): HttpError | undefined {
  if (error instanceof HttpError) return error;
  const fields = Object(error) as Record<string, unknown>;
  const { statusCode, code, message, expose, headers } = fields;
  const status = [statusCode, code, statusNamed(code)].find(
    (one): one is number => Number.isInteger(one) && Number(one) >= 400 && Number(one) <= 599,
  );
  if (status === undefined || isUpstream(fields)) return undefined;
  const shown = status < 500 && expose !== false;
  return new HttpError(status, shown && typeof message === 'string' ? message : undefined, {
    extensions: shown && typeof code === 'string' ? { code } : undefined,
    headers: isForTheCaller(headers) ? headers : undefined,
    cause: error,
  });
}

/** Whether an error seems to be the app's own, with a refusal in `status`, where Express would read it. */
export function hasOnlyStatus(error: unknown): boolean {
  const fields = Object(error) as Record<string, unknown>;
  return Number(fields.status) >= 400 && Number(fields.status) < 500 && !isUpstream(fields);
}

function isUpstream(error: Record<string, unknown>): boolean {
  // http-errors, which Express apps use for their own errors, always says whether the message may be shown.
  if (typeof error.expose === 'boolean') return false;
  const has = (name: string): boolean => error[name] !== undefined && error[name] !== null;
  // Version 2 of AWS's SDK keeps neither the request nor the response.
  const isAws = has('retryable') && 'requestId' in error;
  return (
    isAws || OF_A_CLIENT.some(has) || (has('headers') && (has('body') || !isForTheCaller(error.headers)))
  );
}

function isForTheCaller(headers: unknown): headers is ResponseHeaders {
  const names = isPlainObject(headers) ? Object.keys(headers) : [];
  return names.length > 0 && names.every((name) => FOR_THE_CALLER.test(name));
}
