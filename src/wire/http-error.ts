import type { ResponseHeaders, ValueError } from './message-values.js';

export interface HttpErrorOptions {
  headers?: ResponseHeaders;
  /** The bad values, listed as the runtime lists its own. */
  errors?: ValueError[];
  /** More members of the problem, such as `type` or `code`. */
  extensions?: Record<string, unknown>;
  cause?: unknown;
}

const TITLES: Record<number, string> = {
  200: 'OK',
  201: 'Created',
  202: 'Accepted',
  204: 'No Content',
  400: 'Bad Request',
  401: 'Unauthorized',
  402: 'Payment Required',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  408: 'Request Timeout',
  409: 'Conflict',
  410: 'Gone',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
  428: 'Precondition Required',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  501: 'Not Implemented',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
};

/** The standard's name for a status. */
export function titleOf(status: number): string {
  return TITLES[status] ?? (status >= 500 ? 'Server Error' : status >= 400 ? 'Client Error' : 'Response');
}

/**
 * An error that the client is meant to see. Throw it from a handler.
 * @example
 * throw new HttpError(402, 'The trial has ended');
 */
export class HttpError extends Error {
  readonly title: string;

  constructor(
    readonly status: number,
    readonly detail?: string,
    readonly options: HttpErrorOptions = {},
  ) {
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new RangeError(`The status of an HttpError must be from 400 to 599, not ${status}.`);
    }
    const title = titleOf(status);
    super(detail ?? title, 'cause' in options ? { cause: options.cause } : undefined);
    this.name = new.target.name;
    this.title = title;
  }
}

type FixedStatus = new (detail?: string, options?: HttpErrorOptions) => HttpError;

function withStatus(status: number): FixedStatus {
  return class extends HttpError {
    constructor(detail?: string, options?: HttpErrorOptions) {
      super(status, detail, options);
    }
  };
}

/** 400. */
export class BadRequest extends withStatus(400) {}
/** 401. */
export class Unauthorized extends withStatus(401) {}
/** 403. */
export class Forbidden extends withStatus(403) {}
/** 404. */
export class NotFound extends withStatus(404) {}
/** 409. */
export class Conflict extends withStatus(409) {}
/** 410. */
export class Gone extends withStatus(410) {}
/** 422. */
export class UnprocessableContent extends withStatus(422) {}
/** 429. */
export class TooManyRequests extends withStatus(429) {}
/** 501. A stub throws it. */
export class NotImplemented extends withStatus(501) {}
/** 503. */
export class ServiceUnavailable extends withStatus(503) {}

/** A handler has declined the request. A host that has other routes tries them. */
export class PassedOn extends NotFound {}

/**
 * An error of another library as an `HttpError`, if its `statusCode` or `code` names a status: 404 or `NOT_FOUND`.
 * `status` does not count, because HTTP clients put an upstream's status there.
 */
export function asHttpError(error: unknown): HttpError | undefined {
  if (error instanceof HttpError) return error;
  const { statusCode, code, message, expose } = Object(error) as Record<string, unknown>;
  const named = Object.keys(TITLES).find(
    (status) => titleOf(Number(status)).toUpperCase().replaceAll(' ', '_') === code,
  );
  const status = [statusCode, code, Number(named)].find(
    (one): one is number => Number.isInteger(one) && Number(one) >= 400 && Number(one) <= 599,
  );
  if (status === undefined) return undefined;
  const shown = status < 500 && expose !== false;
  const extensions = shown && typeof code === 'string' ? { code } : undefined;
  return new HttpError(status, shown && typeof message === 'string' ? message : undefined, {
    extensions,
    cause: error,
  });
}

/** The 400 that lists bad values, or the first `most` of them. */
export function invalidValues(errors: ValueError[], most: number): HttpError {
  const listed = errors.slice(0, most);
  const values = new Set(listed.map((error) => `${error.in}${error.pointer}`)).size;
  const said = values === 1 ? '1 value is invalid' : `${values} values are invalid`;
  const detail = errors.length >= most ? `At least ${said}: the limit (errors) is ${most}` : said;
  // The stack would show only the runtime, and taking it is the dearest step of a refusal.
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
  Reflect.set(Error, 'stackTraceLimit', 0);
  const refusal = new HttpError(400, detail, { errors: listed });
  Reflect.set(Error, 'stackTraceLimit', limit);
  return refusal;
}
