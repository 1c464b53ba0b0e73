import type { HandlerRequest, Problem, RequestContext } from '../../runtime/index.js';
import { operationsOf, type Operation, type Spec } from '../../spec/index.js';
import type { Vocabulary } from '../../validate/index.js';
import { HttpError, type HandlerResponse, type RawRequest } from '../../wire/index.js';
import { NoSample } from '../samples/no-sample.js';
import { Samples } from '../samples/samples.js';
import { chooseResponse } from './choice.js';
import { documentedErrorResponse, problemHeader } from './error-response.js';
import { Memory } from './memory.js';
import { preferencesOf } from './preferences.js';
import { ResponseBuilder } from './response-builder.js';
import { sentValues } from './sent.js';

/** The options of the mock. */
export interface MockOptions extends Vocabulary {
  /** The same seed and the same requests give the same answers. Default: 1. */
  seed?: number;
}

/** The header that marks an answer as the mock's. */
export const MOCK_HEADER = 'x-scaffold-mock';

/** The header that marks a server as all mock, so that no data of its matters. */
export const DISPOSABLE_HEADER = 'x-scaffold-disposable';

const MARK = { [MOCK_HEADER]: 'true' };

/** Answers the operations of one document. */
export class Mock {
  readonly #samples: Samples;
  readonly #operations: Map<string, Operation>;
  readonly #draws = new Map<Operation, number>();
  #memory: Memory | undefined;

  constructor(
    private readonly spec: Spec,
    { seed = 1, formats, keywords }: MockOptions,
  ) {
    if (!spec?.document) throw new TypeError('mock needs the same spec as createApi.');
    if (!Number.isSafeInteger(seed)) throw new TypeError('The seed of a mock must be an integer.');
    this.#samples = new Samples(spec, { seed, formats, keywords });
    this.#operations = new Map(operationsOf(spec.document).map((one) => [`${one.method} ${one.path}`, one]));
  }

  /** The answer to a request that has passed validation. */
  async answer(request: HandlerRequest): Promise<HandlerResponse> {
    try {
      const response = await this.#respond(request);
      return { ...response, headers: { ...response.headers, ...MARK } };
    } catch (error) {
      if (error instanceof NoSample) {
        throw new HttpError(501, `The mock has no answer that fits. ${error.message}`, { headers: MARK });
      }
      if (!(error instanceof HttpError)) throw error;
      const { status, title, detail, options } = error;
      const problem = { title, ...options.extensions, status, detail, errors: options.errors };
      const headers = { ...options.headers, ...problemHeader(problem), ...MARK };
      // A thrown error is not held to the document, which need not have a 404.
      const errorResponse = this.errorResponse(problem, request.context);
      if (!errorResponse) throw new HttpError(status, detail, { ...options, headers });
      return { ...errorResponse, headers: { ...errorResponse.headers, ...headers } };
    }
  }

  /** A problem in the form that the operation documents for it, if it does. */
  errorResponse(
    problem: Problem,
    { operation, request }: { operation: RequestContext['operation'] | undefined; request: RawRequest },
  ): HandlerResponse | undefined {
    const known = operation && this.#operations.get(`${operation.method} ${operation.path}`);
    return known && documentedErrorResponse(this.spec.document, this.#samples, known, problem, request);
  }

  async #respond(request: HandlerRequest): Promise<HandlerResponse> {
    const { document } = this.spec;
    const { method, path } = request.context.operation;
    const operation = this.#operations.get(`${method} ${path}`);
    if (!operation) throw new HttpError(501, `The mock's document has no ${method} ${path}`);
    const preferences = preferencesOf(request.context.request);
    const { code, example, dynamic } = preferences;
    if (preferences.delay > 0) await pause(preferences.delay, request.context.signal);
    const choice = chooseResponse(document, operation, preferences, request.context);
    const sent = await sentValues(request);
    const draw =
      dynamic && example === undefined ? { random: true, salt: this.#draw(operation) } : { example };
    const builder = new ResponseBuilder(this.#samples, choice, request.context.request, draw);
    if (code === undefined && example === undefined && !dynamic && choice.status < 300) {
      this.#memory ??= new Memory(document, this.#samples);
      this.#memory.apply({ operation, sent, builder, request: request.context.request });
    }
    return builder.build();
  }

  /** Counted by operation, so that calls to other operations do not change the answers of this one. */
  #draw(operation: Operation): number {
    const count = (this.#draws.get(operation) ?? 0) + 1;
    this.#draws.set(operation, count);
    return count;
  }
}

/** Waits, but not for a client that has left. */
function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    signal.addEventListener('abort', () => (clearTimeout(timer), resolve()), { once: true });
  });
}
