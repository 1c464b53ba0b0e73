import { rivalChooser, Router } from '../../runtime/index.js';
import {
  operationsOf,
  type Media,
  type OpenApiDocument,
  type Operation,
  type Parameter,
  type Shape,
  type Spec,
} from '../../spec/index.js';
import type { Validators, Vocabulary } from '../../validate/index.js';
import { limitsOf, type ReadOptions, type RequestValues } from '../../wire/index.js';
import { invalidRequests, type InvalidRequest } from './invalid-requests.js';
import { NoSample } from './no-sample.js';
import { Random } from './random.js';
import { Requests } from './requests.js';
import { responseSample, type ResponseOptions } from './responses.js';
import { RoundTrip } from './round-trip.js';
import { sampleOptionsFor } from './sample-options.js';
import { take } from './sequence.js';
import { simplerRequests } from './simpler.js';
import { validRequests, type ValidRequest } from './valid-requests.js';
import { validatorsOf } from './validators.js';
import { ValueGenerator } from './value-generator.js';

export type { InvalidRequest } from './invalid-requests.js';
export { NoSample } from './no-sample.js';
export type { ValidRequest } from './valid-requests.js';

/** Makes requests and responses for the operations of one document. Equal seeds give equal samples. */
export class Samples {
  /** The real validators. */
  readonly validators: { request: Validators; response: Validators };
  readonly #document: OpenApiDocument;
  readonly #seed: number;
  readonly #readOptions: ReadOptions;
  readonly #requests = new WeakMap<Operation, Requests>();
  #router: Router<Operation> | undefined;

  constructor(spec: Spec, options: { seed?: number } & Vocabulary = {}) {
    const limits = limitsOf();
    this.validators = validatorsOf(spec.document, limits, options);
    this.#document = spec.document;
    this.#seed = options.seed ?? 0;
    // With no defaults or conversions, what arrives can be compared with what was sent.
    this.#readOptions = {
      validators: this.validators.request,
      limits,
      validates: true,
      finisherOf: () => undefined,
      exact: spec.int64 !== 'bigint',
    };
  }

  /**
   * Different valid requests, lazily, until there are no more: the document's examples, the smallest and
   * the fullest, each media type, boundaries, then random ones. Iterating throws `NoSample` if there is none.
   */
  requests(operation: Operation): Iterable<ValidRequest> {
    return validRequests(this.#of(operation));
  }

  /** From a valid request: one broken constraint at a time, in each parameter and at each depth of the body. */
  invalidRequests(operation: Operation, valid: RequestValues): Iterable<InvalidRequest> {
    return invalidRequests(this.#of(operation), valid);
  }

  /** Simpler requests that are still valid, for shrinking, the boldest first. */
  simpler(operation: Operation, values: RequestValues): Iterable<RequestValues> {
    return simplerRequests(this.#of(operation), values);
  }

  /** Whether the runtime would accept these values once encoded. */
  accepts(operation: Operation, values: RequestValues): boolean {
    return this.#of(operation).accepts(values);
  }

  /** How many errors the runtime would find in these values, if they reach their operation. */
  errorCount(operation: Operation, values: RequestValues): number | undefined {
    return this.#of(operation).roundTrip.run(values)?.errors.length;
  }

  /** A valid value for a media type or a header: a list of items for a stream, a `Blob` for bytes. Throws `NoSample`. */
  response(of: Media | Parameter, options: ResponseOptions = {}): unknown {
    return responseSample(
      this.#document,
      new ValueGenerator(this.validators.response),
      this.#seed,
      of,
      options,
    );
  }

  /** Some small and some varied values of a shape, by the validators that it belongs to. */
  *valuesOf(validators: Validators, shape: Shape): Generator<unknown> {
    const generator = new ValueGenerator(validators);
    for (let round = 0; round < 12; round++) {
      const options = sampleOptionsFor(
        round === 0 ? 'least' : round === 1 ? 'full' : 'random',
        new Random(this.#seed, round),
        { odd: round > 5 },
      );
      options.search.steps = 3000;
      yield* take(generator.values([shape], options), 8);
    }
  }

  /** Plain values of a shape that differ from each other, as many as are wanted or can be had quickly. */
  variedValues(validators: Validators, shape: Shape, count: number): unknown[] {
    const generator = new ValueGenerator(validators);
    const values: unknown[] = [];
    for (let round = 0, steps = 0; round < count && steps < 30_000; round++) {
      const options = sampleOptionsFor('random', new Random(this.#seed, 'varied', round), { levels: 2 });
      Object.assign(options.search, { steps: 5000, room: 60 });
      values.push(...take(generator.values([shape], options), 1));
      steps += 5000 - options.search.steps;
    }
    return values;
  }

  /** The smallest request with a value in a parameter or a body, or `undefined` if there is none. */
  requestWith(
    operation: Operation,
    holder: Parameter | Media | undefined,
    value: unknown,
  ): RequestValues | undefined {
    const requests = this.#of(operation);
    const input =
      holder && 'mediaType' in holder
        ? requests.bodies.find(({ media }) => media?.mediaType === holder.mediaType)
        : requests.parameters.find((one) => one.in === holder?.in && one.name === holder.name);
    try {
      return input
        ? input.set(requests.least(), value === undefined ? requests.smallest(input) : value)
        : requests.least();
    } catch (error) {
      if (error instanceof NoSample) return undefined;
      throw error;
    }
  }

  /** Routes requests to some operations of the document, as the runtime does. */
  routerOf(operations: readonly Operation[]): Router<Operation> {
    return new Router(
      operations.map((one) => [one.method, one.path, one] as const),
      rivalChooser<Operation>(
        this.#document,
        (one) => one,
        () => this.#readOptions,
      ),
    );
  }

  #of(operation: Operation): Requests {
    let requests = this.#requests.get(operation);
    if (!requests) {
      const document = this.#document;
      this.#router ??= this.routerOf(operationsOf(document));
      const roundTrip = new RoundTrip(document, this.#readOptions, this.#router, operation);
      requests = new Requests(
        document,
        new ValueGenerator(this.validators.request),
        roundTrip,
        operation,
        this.#seed,
      );
      this.#requests.set(operation, requests);
    }
    return requests;
  }
}
