import {
  mediaFor,
  Outline,
  templateNames,
  type Media,
  type OpenApiDocument,
  type Operation,
} from '../../spec/index.js';
import type { RequestValues, ValueError } from '../../wire/index.js';
import { kindsOf, withoutHidden } from './examples.js';
import { NoSample, nothingFor } from './no-sample.js';
import { Random } from './random.js';
import { bodyInputs, parameterInputs, type RequestInput } from './request-inputs.js';
import { isIntact, type RoundTrip } from './round-trip.js';
import { sampleOptionsFor, type SampleOptions } from './sample-options.js';
import { first, take } from './sequence.js';
import type { ValueGenerator } from './value-generator.js';

/** The inputs of one operation, and the values that survive the round trip in each. */
export class Requests {
  readonly parameters: RequestInput[];
  readonly bodies: RequestInput[];
  /** A request that reaches the operation, in which to try one input at a time. */
  readonly #frame: RequestValues;
  readonly #smallest = new Map<RequestInput, unknown>();

  constructor(
    document: OpenApiDocument,
    readonly generator: ValueGenerator,
    readonly roundTrip: RoundTrip,
    readonly operation: Operation,
    private readonly seed: number,
  ) {
    this.parameters = parameterInputs(document, generator.shapes, operation);
    this.bodies = bodyInputs(document, generator, operation);
    this.#frame = { path: Object.fromEntries(templateNames(operation.path).map((name) => [name, 'x0x'])) };
  }

  /** The parameters, and the body in the media type that a request has or would have. */
  inputsOf(values: RequestValues): RequestInput[] {
    const content = this.bodies.map((input) => input.media as Media);
    const media = mediaFor(content, values.contentType);
    return [...this.parameters, ...this.bodies.filter((input) => input.media === media)];
  }

  random(...key: unknown[]): Random {
    return new Random(this.seed, this.operation.method, this.operation.path, ...key);
  }

  optionsFor(
    input: RequestInput,
    size: SampleOptions['size'],
    more: Partial<SampleOptions> = {},
  ): SampleOptions {
    const random = more.random ?? this.random(input.label, size);
    return sampleOptionsFor(size, random, { name: input.name, asText: input.asText, ...more });
  }

  accepts(values: RequestValues): boolean {
    return this.roundTrip.run(values)?.errors.length === 0;
  }

  /** Whether a value is accepted in an input, and arrives as it was sent. */
  carries(input: RequestInput, value: unknown, intact = true): boolean {
    const sent = input.set(this.#frame, value);
    // The frame's own path values may belong to a rival.
    const received = this.roundTrip.run(
      sent,
      input.in !== 'path' || templateNames(this.operation.path).length > 1,
    );
    if (!received || received.errors.some((error) => isAbout(input, error))) return false;
    return !intact || isIntact(input.get(sent), input.get(received.values));
  }

  /** A value that gets through in an input, or `undefined`. */
  valueFor(input: RequestInput, options: SampleOptions): unknown {
    return first(take(this.generator.values([input.shape], options), 8), (value) =>
      this.carries(input, value),
    );
  }

  /** The examples of an input that get through. */
  examplesFor(input: RequestInput): unknown[] {
    if (input.examples.length === 0) return [];
    const outline = new Outline(this.generator.shapes, input.shape);
    return input.examples
      .map(({ value }) =>
        kindsOf(withoutHidden(outline, value)).find(
          (one) => this.generator.fits([input.shape], one) && this.carries(input, one),
        ),
      )
      .filter((value) => value !== undefined);
  }

  /** A small value for an input, looked for in every way, or `undefined`. */
  smallest(input: RequestInput): unknown {
    if (!this.#smallest.has(input))
      this.#smallest.set(
        input,
        first(this.#small(input), (one) => one !== undefined),
      );
    return structuredClone(this.#smallest.get(input));
  }

  /** The request with only what is required. Throws `NoSample`. */
  least(): RequestValues {
    let values: RequestValues = {};
    const body =
      this.bodies.find((input) => input.required && this.smallest(input) !== undefined) ?? this.bodies[0];
    for (const input of [...this.parameters, ...(body ? [body] : [])].filter((one) => one.required)) {
      const value = this.smallest(input);
      if (value === undefined) throw this.#whyNot(input);
      values = input.set(values, value);
    }
    return values;
  }

  *#small(input: RequestInput): Generator<unknown> {
    if (input.in !== 'body') yield* this.examplesFor(input);
    const options = this.optionsFor(input, 'least');
    yield this.valueFor(input, options);
    yield* this.examplesFor(input);
    if (options.search.steps < 0) return;
    const random = this.random(input.label);
    for (let round = 0; round < 10; round++)
      yield this.valueFor(input, this.optionsFor(input, 'random', { random, levels: 1 }));
    // Some values have no faithful text. One that is at least accepted is better than none.
    const values = take(this.generator.values([input.shape], this.optionsFor(input, 'least')), 20);
    yield first(values, (value) => this.carries(input, value, false));
  }

  #whyNot(input: RequestInput): NoSample {
    const what = `${input.label} of ${this.operation.id}`;
    const options = this.optionsFor(input, 'least');
    const value = first(this.generator.values([input.shape], options));
    if (value === undefined) return nothingFor(what, options.search);
    const error = this.roundTrip
      .run(input.set(this.#frame, value))
      ?.errors.find((one) => isAbout(input, one));
    const why = error
      ? `once sent, ${error.pointer || 'it'} ${error.message}`
      : 'it cannot be sent to this operation';
    return new NoSample(`No sample for ${what}: a value meets its schema, but ${why}.`);
  }
}

/** Whether an error is about the value in an input. */
export function isAbout(input: RequestInput, error: ValueError): boolean {
  return error.in === input.in && `${error.pointer}/`.startsWith(`${input.pointer}/`);
}
