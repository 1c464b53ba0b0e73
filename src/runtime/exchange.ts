import type { RequestContext } from './handler.js';
import { headerOf, type HostRequest } from './host.js';
import type { Limits } from './limits.js';
import { parseCookies, parseFields, type Fields } from './request/fields.js';

const NONE = Object.freeze({});

/** The state of one request. Handlers see it as their `context`. */
export class Exchange implements RequestContext {
  principal: unknown = undefined;
  principals: RequestContext['principals'] = NONE;
  rawBody: Uint8Array | undefined = undefined;
  accepted: string | undefined = undefined;
  readonly #limits: Limits;
  #query: Fields | undefined;
  #cookies: Fields | undefined;

  constructor(
    readonly request: HostRequest,
    readonly operation: RequestContext['operation'],
    readonly pathValues: readonly string[],
    readonly queryText: string,
    limits: Limits,
  ) {
    this.#limits = limits;
  }

  get signal(): AbortSignal {
    return this.request.signal;
  }

  get queryFields(): Fields {
    return (this.#query ??= parseFields(this.queryText, this.#limits, 'query'));
  }

  get cookieFields(): Fields {
    return (this.#cookies ??= parseCookies(headerOf(this.request, 'cookie')));
  }
}
