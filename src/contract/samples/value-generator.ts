import { Outline, type JsonType, type Shape, type ShapeObject, type Shapes } from '../../spec/index.js';
import type { Validators } from '../../validate/index.js';
import { isWide } from '../../wire/index.js';
import { arraysFor } from './arrays.js';
import { examplesIn, withoutHidden } from './examples.js';
import { numbersFor } from './numbers.js';
import { objectsFor } from './objects.js';
import type { SampleOptions, Values } from './sample-options.js';
import { take } from './sequence.js';
import { casesOf, conjunctsOf, likelyTypesOf, listedBy, typesOf, type ShapeCase } from './shape-cases.js';
import { stringsFor } from './strings.js';

const DEEPEST = 24;
const MOST_CASES = 60;
const MOST_MISSES = 40;

/** Makes the values of shapes in one direction. It guesses well, and lets the real validators decide. */
export class ValueGenerator {
  readonly shapes: Shapes;

  constructor(readonly validators: Validators) {
    this.shapes = validators.shapes;
  }

  /** Whether a value meets all of some shapes. */
  fits(shapes: readonly Shape[], value: unknown): boolean {
    return shapes.every((shape) => this.validators.matches(shape, value));
  }

  /** Values that meet all of some shapes, lazily, the best first. They may repeat. */
  readonly values: Values = (shapes, options) => this.#values(shapes, options);

  /** Values of one case that meet all of some shapes. */
  *valuesOfCase(parts: ShapeCase, shapes: readonly Shape[], options: SampleOptions): Generator<unknown> {
    for (const guesses of this.guesses(parts, options)) {
      let misses = 0;
      for (const value of guesses) {
        if (options.search.steps-- < 0) return;
        if (this.fits(shapes, value)) yield value;
        else if (++misses > MOST_MISSES && !listedBy(parts)) break;
      }
    }
  }

  /** Values that may meet a case, unchecked: one sequence for each type. */
  guesses(parts: ShapeCase, options: SampleOptions): Iterable<unknown>[] {
    const varied = <T>(items: T[]): T[] =>
      options.size === 'random' ? options.random.rotated(items) : items;
    const listed = listedBy(parts);
    if (listed) {
      // Null and the empty text mostly stand for no value.
      const blank: unknown[] = listed.filter((value) => value === null || value === '');
      return [[...varied(listed.filter((value) => !blank.includes(value))), ...blank].map(copy)];
    }
    const types = likelyTypesOf(parts);
    const mixed =
      options.odd && !options.asText && parts.some((part) => part.type) && options.random.fraction() < 0.3;
    return (mixed ? varied(types) : types).map((type) => this.#ofType(type, parts, options));
  }

  *#values(shapes: readonly Shape[], outer: SampleOptions): Generator<unknown> {
    const parts = conjunctsOf(this.shapes, shapes);
    if (!parts || outer.search.steps-- < 0 || outer.within.length > DEEPEST) return;
    // What is met again inside itself is made as small as it can be, and the third time another way must be found.
    const own = parts.findLast((part) => part.$ref === undefined) ?? parts.at(-1) ?? true;
    const visits = own === true ? 0 : outer.within.filter((shape) => shape === own).length;
    if (visits > 1) return;
    const options = { ...outer, within: [...outer.within, own], levels: visits > 0 ? 0 : outer.levels };

    yield* this.#examples(parts, shapes, options);
    for (const one of take(
      casesOf(this.shapes, shapes, (branches) => this.#arranged(branches, options)),
      MOST_CASES,
    )) {
      yield* this.#examples(one.slice(parts.length), shapes, options);
      yield* this.valuesOfCase(one, shapes, options);
    }
    if (parts.some((part) => part.not !== undefined || part.oneOf || part.if !== undefined))
      yield* this.#byChance(shapes, options);
    // An example may be the only known way to meet a format or a keyword of the user's own.
    if (options.examples !== 'everywhere')
      yield* this.#examples(parts, shapes, { ...options, examples: 'everywhere' });
  }

  *#examples(parts: ShapeCase, shapes: readonly Shape[], options: SampleOptions): Generator<unknown> {
    if (options.examples === 'nowhere') return;
    const examples = examplesIn(parts);
    const defaults = parts.flatMap((part) => (part.default ? [part.default] : []));
    for (const example of [...examples, ...defaults]) {
      const whole = typeof example === 'object';
      if (whole && (options.examples === 'primitives' || (example === null && options.asText))) continue;
      const value = whole
        ? withoutHidden(new Outline(this.shapes, { allOf: [...shapes] }), example)
        : example;
      if ((typeof value === 'number' && isWide(value)) || !this.fits(shapes, value)) continue;
      options.search.usedExample ||= examples.includes(example);
      yield value;
    }
  }

  /** Looks among varied values for one that fails a `not` and the other branches of a `oneOf`. */
  *#byChance(shapes: readonly Shape[], options: SampleOptions): Generator<unknown> {
    for (let round = 0; round < 8; round++) {
      const varied: SampleOptions = { ...options, size: 'random', odd: true, levels: 2, examples: 'nowhere' };
      for (const one of take(casesOf(this.shapes, shapes), 8)) {
        const rivals = one
          .flatMap((part) => [part.not ?? [], part.oneOf ?? []].flat())
          .filter((rival) => !one.includes(rival as ShapeObject));
        const against = rivals.flatMap((rival): ShapeObject[] => {
          const properties = (conjunctsOf(this.shapes, [rival]) ?? []).flatMap((part) =>
            Object.entries(part.properties ?? {}),
          );
          if (properties.length === 0 || round % 4 === 3) return [];
          const [name, shape] = options.random.pick(properties);
          return [{ required: [name], properties: { [name]: { not: shape } } }];
        });
        yield* take(this.valuesOfCase([...one, ...against], shapes, varied), 1);
      }
    }
  }

  /** Near the top, branches come in the document's order with null last. Further down, the smallest come first. */
  #arranged(branches: Shape[], options: SampleOptions): Shape[] {
    const small = options.levels < 0 || options.search.room <= 0;
    const rank = (branch: Shape): number => {
      const parts = conjunctsOf(this.shapes, [branch]) ?? [];
      const types = typesOf(parts);
      if (types.every((type) => type === 'null')) {
        if (options.asText) return 4;
        return options.odd ? 0 : small ? 1 : 4;
      }
      if (parts.some((part) => options.within.slice(0, -1).includes(part))) return 3;
      return small && types.includes('object') && !options.asText ? 2 : 0;
    };
    const ranked = (options.size === 'random' ? options.random.rotated(branches) : branches).map(
      (branch) => [rank(branch), branch] as const,
    );
    return ranked.sort(([a], [b]) => a - b).map(([, branch]) => branch);
  }

  #ofType(type: JsonType, parts: ShapeCase, options: SampleOptions): Iterable<unknown> {
    switch (type) {
      case 'null':
        return [null];
      case 'boolean':
        return options.size === 'random' ? options.random.rotated([true, false]) : [true, false];
      case 'string':
        return this.#strings(parts, options);
      case 'array':
        return arraysFor(parts, options, this.values);
      case 'object':
        return objectsFor(parts, options, this.values, (shapes) => this.#isShown(shapes, 2));
      default:
        return take(numbersFor(parts, type === 'integer', options), 2000);
    }
  }

  *#strings(parts: ShapeCase, options: SampleOptions): Generator<string> {
    const content = parts.map((part) => part.contentSchema).filter((shape) => shape !== undefined);
    const holdsJson = parts.some((part) => part.contentMediaType?.includes('json') && !part.contentEncoding);
    if (holdsJson) for (const value of take(this.values(content, options), 2)) yield JSON.stringify(value);
    yield* stringsFor(parts, options);
  }

  #isShown(shapes: readonly Shape[], depth: number): boolean {
    const parts = conjunctsOf(this.shapes, shapes) ?? [];
    if (examplesIn(parts).length > 0) return true;
    const inner = parts.flatMap((part) => [part.items ?? [], Object.values(part.properties ?? {})].flat());
    return depth > 0 && inner.some((shape) => this.#isShown([shape], depth - 1));
  }
}

function copy(value: unknown): unknown {
  return typeof value === 'object' ? structuredClone(value) : value;
}
