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
import type { Maker } from './maker.js';
import { NoSample, nothingFor } from './no-sample.js';
import { Random } from './random.js';
import { first, take } from './sequence.js';
import { bodySlots, parameterSlots, type Slot } from './slots.js';
import { isIntact, type Wire } from './wire.js';
import { wishFor, type Wish } from './wish.js';

/** The slots of one operation, and the values that get through the wire in each. */
export class Requests {
  readonly parameters: Slot[];
  readonly bodies: Slot[];
  /** A request that reaches the operation, in which to try one slot at a time. */
  readonly #frame: RequestValues;
  readonly #smallest = new Map<Slot, unknown>();

  constructor(
    document: OpenApiDocument,
    readonly maker: Maker,
    readonly wire: Wire,
    readonly operation: Operation,
    private readonly seed: number,
  ) {
    this.parameters = parameterSlots(document, maker.shapes, operation);
    this.bodies = bodySlots(document, maker, operation);
    this.#frame = { path: Object.fromEntries(templateNames(operation.path).map((name) => [name, 'x0x'])) };
  }

  /** The parameters, and the body in the media type that a request has or would have. */
  slotsOf(values: RequestValues): Slot[] {
    const content = this.bodies.map((slot) => slot.media as Media);
    const media = mediaFor(content, values.contentType);
    return [...this.parameters, ...this.bodies.filter((slot) => slot.media === media)];
  }

  random(...key: unknown[]): Random {
    return new Random(this.seed, this.operation.method, this.operation.path, ...key);
  }

  wish(slot: Slot, size: Wish['size'], more: Partial<Wish> = {}): Wish {
    const random = more.random ?? this.random(slot.label, size);
    return wishFor(size, random, { name: slot.name, asText: slot.asText, ...more });
  }

  accepts(values: RequestValues): boolean {
    return this.wire.carry(values)?.errors.length === 0;
  }

  /** Whether a value is accepted in a slot, and arrives as it was sent. */
  carries(slot: Slot, value: unknown, intact = true): boolean {
    const sent = slot.set(this.#frame, value);
    const arrival = this.wire.carry(sent);
    if (!arrival || arrival.errors.some((error) => isAbout(slot, error))) return false;
    return !intact || isIntact(slot.get(sent), slot.get(arrival.values));
  }

  /** A value that gets through in a slot, or `undefined`. */
  valueFor(slot: Slot, wish: Wish): unknown {
    return first(take(this.maker.values([slot.shape], wish), 8), (value) => this.carries(slot, value));
  }

  /** The examples of a slot that get through. */
  examplesFor(slot: Slot): unknown[] {
    if (slot.examples.length === 0) return [];
    const outline = new Outline(this.maker.shapes, slot.shape);
    return slot.examples
      .map(({ value }) =>
        kindsOf(withoutHidden(outline, value)).find(
          (one) => this.maker.fits([slot.shape], one) && this.carries(slot, one),
        ),
      )
      .filter((value) => value !== undefined);
  }

  /** A small value for a slot, looked for in every way, or `undefined`. */
  smallest(slot: Slot): unknown {
    if (!this.#smallest.has(slot))
      this.#smallest.set(
        slot,
        first(this.#small(slot), (one) => one !== undefined),
      );
    return structuredClone(this.#smallest.get(slot));
  }

  /** The request with only what is required. Throws `NoSample`. */
  least(): RequestValues {
    let values: RequestValues = {};
    const body =
      this.bodies.find((slot) => slot.required && this.smallest(slot) !== undefined) ?? this.bodies[0];
    for (const slot of [...this.parameters, ...(body ? [body] : [])].filter((one) => one.required)) {
      const value = this.smallest(slot);
      if (value === undefined) throw this.#whyNot(slot);
      values = slot.set(values, value);
    }
    return values;
  }

  *#small(slot: Slot): Generator<unknown> {
    if (slot.in !== 'body') yield* this.examplesFor(slot);
    const wish = this.wish(slot, 'least');
    yield this.valueFor(slot, wish);
    yield* this.examplesFor(slot);
    if (wish.search.steps < 0) return;
    const random = this.random(slot.label);
    for (let round = 0; round < 10; round++)
      yield this.valueFor(slot, this.wish(slot, 'random', { random, levels: 1 }));
    // Some values have no faithful text. One that is at least accepted is better than none.
    const values = take(this.maker.values([slot.shape], this.wish(slot, 'least')), 20);
    yield first(values, (value) => this.carries(slot, value, false));
  }

  #whyNot(slot: Slot): NoSample {
    const what = `${slot.label} of ${this.operation.id}`;
    const wish = this.wish(slot, 'least');
    const value = first(this.maker.values([slot.shape], wish));
    if (value === undefined) return nothingFor(what, wish.search);
    const error = this.wire.carry(slot.set(this.#frame, value))?.errors.find((one) => isAbout(slot, one));
    const why = error
      ? `once sent, ${error.pointer || 'it'} ${error.message}`
      : 'it cannot be sent to this operation';
    return new NoSample(`No sample for ${what}: a value meets its schema, but ${why}.`);
  }
}

/** Whether an error is about the value in a slot. */
export function isAbout(slot: Slot, error: ValueError): boolean {
  return error.in === slot.in && `${error.pointer}/`.startsWith(`${slot.pointer}/`);
}
