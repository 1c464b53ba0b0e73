import { Outline, type JsonType, type Shape, type ShapeObject, type Shapes } from '../../spec/index.js';
import type { Validators } from '../../validate/index.js';
import { isWide } from '../../wire/index.js';
import { arraysFor } from './arrays.js';
import { casesOf, conjunctsOf, likelyTypesOf, listedBy, typesOf, type Case } from './cases.js';
import { examplesIn, withoutHidden } from './examples.js';
import { numbersFor } from './numbers.js';
import { objectsFor } from './objects.js';
import { take } from './sequence.js';
import { stringsFor } from './strings.js';
import type { Values, Wish } from './wish.js';

const DEEPEST = 24;
const MOST_CASES = 60;
const MOST_MISSES = 40;

/** Makes the values of shapes in one direction. It guesses well, and lets the real validators decide. */
export class Maker {
  readonly shapes: Shapes;

  constructor(readonly validators: Validators) {
    this.shapes = validators.shapes;
  }

  /** Whether a value meets all of some shapes. */
  fits(shapes: readonly Shape[], value: unknown): boolean {
    return shapes.every((shape) => this.validators.matches(shape, value));
  }

  /** Values that meet all of some shapes, lazily, the best first. They may repeat. */
  readonly values: Values = (shapes, wish) => this.#values(shapes, wish);

  /** Values of one case that meet all of some shapes. */
  *valuesOfCase(parts: Case, shapes: readonly Shape[], wish: Wish): Generator<unknown> {
    for (const guesses of this.guesses(parts, wish)) {
      let misses = 0;
      for (const value of guesses) {
        if (wish.search.steps-- < 0) return;
        if (this.fits(shapes, value)) yield value;
        else if (++misses > MOST_MISSES && !listedBy(parts)) break;
      }
    }
  }

  /** Values that may meet a case, unchecked: one sequence for each type. */
  guesses(parts: Case, wish: Wish): Iterable<unknown>[] {
    const varied = <T>(items: T[]): T[] => (wish.size === 'random' ? wish.random.rotated(items) : items);
    const listed = listedBy(parts);
    if (listed) {
      // Null and the empty text mostly stand for no value.
      const blank: unknown[] = listed.filter((value) => value === null || value === '');
      return [[...varied(listed.filter((value) => !blank.includes(value))), ...blank].map(copy)];
    }
    const types = likelyTypesOf(parts);
    const mixed = wish.odd && !wish.asText && parts.some((part) => part.type) && wish.random.fraction() < 0.3;
    return (mixed ? varied(types) : types).map((type) => this.#ofType(type, parts, wish));
  }

  *#values(shapes: readonly Shape[], outer: Wish): Generator<unknown> {
    const parts = conjunctsOf(this.shapes, shapes);
    if (!parts || outer.search.steps-- < 0 || outer.within.length > DEEPEST) return;
    // What is met again inside itself is made as small as it can be, and the third time another way must be found.
    const own = parts.findLast((part) => part.$ref === undefined) ?? parts.at(-1) ?? true;
    const visits = own === true ? 0 : outer.within.filter((shape) => shape === own).length;
    if (visits > 1) return;
    const wish = { ...outer, within: [...outer.within, own], levels: visits > 0 ? 0 : outer.levels };

    yield* this.#examples(parts, shapes, wish);
    for (const one of take(
      casesOf(this.shapes, shapes, (branches) => this.#arranged(branches, wish)),
      MOST_CASES,
    )) {
      yield* this.#examples(one.slice(parts.length), shapes, wish);
      yield* this.valuesOfCase(one, shapes, wish);
    }
    if (parts.some((part) => part.not !== undefined || part.oneOf || part.if !== undefined))
      yield* this.#byChance(shapes, wish);
    // An example may be the only known way to meet a format or a keyword of the user's own.
    if (wish.examples !== 'everywhere')
      yield* this.#examples(parts, shapes, { ...wish, examples: 'everywhere' });
  }

  *#examples(parts: Case, shapes: readonly Shape[], wish: Wish): Generator<unknown> {
    if (wish.examples === 'nowhere') return;
    const examples = examplesIn(parts);
    const defaults = parts.flatMap((part) => (part.default ? [part.default] : []));
    for (const example of [...examples, ...defaults]) {
      const whole = typeof example === 'object';
      if (whole && (wish.examples === 'primitives' || (example === null && wish.asText))) continue;
      const value = whole
        ? withoutHidden(new Outline(this.shapes, { allOf: [...shapes] }), example)
        : example;
      if ((typeof value === 'number' && isWide(value)) || !this.fits(shapes, value)) continue;
      wish.search.usedExample ||= examples.includes(example);
      yield value;
    }
  }

  /** Looks among varied values for one that fails a `not` and the other branches of a `oneOf`. */
  *#byChance(shapes: readonly Shape[], wish: Wish): Generator<unknown> {
    for (let round = 0; round < 8; round++) {
      const varied: Wish = { ...wish, size: 'random', odd: true, levels: 2, examples: 'nowhere' };
      for (const one of take(casesOf(this.shapes, shapes), 8)) {
        const rivals = one
          .flatMap((part) => [part.not ?? [], part.oneOf ?? []].flat())
          .filter((rival) => !one.includes(rival as ShapeObject));
        const against = rivals.flatMap((rival): ShapeObject[] => {
          const properties = (conjunctsOf(this.shapes, [rival]) ?? []).flatMap((part) =>
            Object.entries(part.properties ?? {}),
          );
          if (properties.length === 0 || round % 4 === 3) return [];
          const [name, shape] = wish.random.pick(properties);
          return [{ required: [name], properties: { [name]: { not: shape } } }];
        });
        yield* take(this.valuesOfCase([...one, ...against], shapes, varied), 1);
      }
    }
  }

  /** Near the top, branches come in the document's order with null last. Further down, the smallest come first. */
  #arranged(branches: Shape[], wish: Wish): Shape[] {
    const small = wish.levels < 0 || wish.search.room <= 0;
    const rank = (branch: Shape): number => {
      const parts = conjunctsOf(this.shapes, [branch]) ?? [];
      const types = typesOf(parts);
      if (types.every((type) => type === 'null')) {
        if (wish.asText) return 4;
        return wish.odd ? 0 : small ? 1 : 4;
      }
      if (parts.some((part) => wish.within.slice(0, -1).includes(part))) return 3;
      return small && types.includes('object') && !wish.asText ? 2 : 0;
    };
    const ranked = (wish.size === 'random' ? wish.random.rotated(branches) : branches).map(
      (branch) => [rank(branch), branch] as const,
    );
    return ranked.sort(([a], [b]) => a - b).map(([, branch]) => branch);
  }

  #ofType(type: JsonType, parts: Case, wish: Wish): Iterable<unknown> {
    switch (type) {
      case 'null':
        return [null];
      case 'boolean':
        return wish.size === 'random' ? wish.random.rotated([true, false]) : [true, false];
      case 'string':
        return this.#strings(parts, wish);
      case 'array':
        return arraysFor(parts, wish, this.values);
      case 'object':
        return objectsFor(parts, wish, this.values, (shapes) => this.#isShown(shapes, 2));
      default:
        return take(numbersFor(parts, type === 'integer', wish), 2000);
    }
  }

  *#strings(parts: Case, wish: Wish): Generator<string> {
    const content = parts.map((part) => part.contentSchema).filter((shape) => shape !== undefined);
    const holdsJson = parts.some((part) => part.contentMediaType?.includes('json') && !part.contentEncoding);
    if (holdsJson) for (const value of take(this.values(content, wish), 2)) yield JSON.stringify(value);
    yield* stringsFor(parts, wish);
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
