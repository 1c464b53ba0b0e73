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
  407: 'Proxy Authentication Required',
  408: 'Request Timeout',
  409: 'Conflict',
  410: 'Gone',
  411: 'Length Required',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  414: 'URI Too Long',
  415: 'Unsupported Media Type',
  416: 'Range Not Satisfiable',
  417: 'Expectation Failed',
  421: 'Misdirected Request',
  422: 'Unprocessable Content',
  423: 'Locked',
  424: 'Failed Dependency',
  425: 'Too Early',
  426: 'Upgrade Required',
  428: 'Precondition Required',
  429: 'Too Many Requests',
  431: 'Request Header Fields Too Large',
  451: 'Unavailable For Legal Reasons',
  500: 'Internal Server Error',
  501: 'Not Implemented',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
  505: 'HTTP Version Not Supported',
  506: 'Variant Also Negotiates',
  507: 'Insufficient Storage',
  508: 'Loop Detected',
  510: 'Not Extended',
  511: 'Network Authentication Required',
};

/** The standard's name for a status. */
export function titleOf(status: number): string {
  return TITLES[status] ?? (status >= 500 ? 'Server Error' : status >= 400 ? 'Client Error' : 'Response');
}

/** The status that a code such as `NOT_FOUND` names. */
export function statusNamed(code: unknown): number | undefined {
  const found = Object.entries(TITLES).find(([, title]) => title.toUpperCase().replaceAll(' ', '_') === code);
  return found && Number(found[0]);
}

/**
 * An error that the client is meant to see. Throw it from a handler.
 * @example
 * throw new HttpError(402, 'The trial has ended');
 */
export class HttpError extends Error {
  readonly title: string;
  readonly detail?: string | undefined;

  constructor(
    readonly status: number,
    detail?: string,
    readonly options: HttpErrorOptions = {},
  ) {
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new RangeError(`The status of an HttpError must be from 400 to 599, not ${status}.`);
    }
    const title = titleOf(status);
    // A caught error has the type `any` in `.catch()`, and its properties may hold a query or a key.
    const isCause = (detail as unknown) instanceof Error;
    super(
      isCause ? title : (detail ?? title),
      isCause ? { cause: detail } : 'cause' in Object(options) ? { cause: options.cause } : undefined,
    );
    this.detail = isCause ? undefined : detail;
    this.name = new.target.name;
    this.title = title;
  }
}

type FixedStatus = new (detail?: string, options?: HttpErrorOptions) => HttpError;

/* @__NO_SIDE_EFFECTS__ */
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
