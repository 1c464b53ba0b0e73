import { jsonTypeOf, type JsonType, type Shape, type ShapeObject } from '../../spec/index.js';
import { count } from '../../validate/index.js';
import { isRecord } from '../../wire/index.js';
import { ofNumber, ofString } from './primitive-violations.js';
import { take, where } from './sequence.js';
import { listedBy, typesOf, type ShapeCase } from './shape-cases.js';
import type { ValueGenerator } from './value-generator.js';
import { withMember, type ValueLocation } from './value-locations.js';
import type { Remake, Violation } from './violation.js';

const OF_TYPE: [JsonType, unknown][] = [
  ['string', 'text'],
  ['integer', 42],
  ['boolean', true],
  ['array', ['text']],
  ['object', { key: 'text' }],
];
const SIZES = [
  ['string', 'Length', 'character', 'characters'],
  ['array', 'Items', 'item', 'items'],
  ['object', 'Properties', 'property', 'properties'],
] as const;

/** The ways to break each constraint of a location. None is checked yet. */
export function* violationsAt(generator: ValueGenerator, location: ValueLocation): Generator<Violation> {
  const { parts, value } = location;
  function* remake(without: string[], more: ShapeObject): Generator<unknown> {
    const kept = parts.map((part) =>
      Object.fromEntries(Object.entries(part).filter(([key]) => !without.includes(key))),
    );
    for (const guesses of generator.guesses([...kept, more], { ...location.options(), asText: false }))
      yield* take(guesses, 12);
  }
  yield* ofType(location);
  const types = typesOf(parts);
  const listed = listedBy(parts);
  if (listed) {
    const keyword = parts.some((part) => 'const' in part) ? 'const' : 'enum';
    const others = (function* (): Generator<unknown> {
      if (typeof value === 'string') yield 'unlisted';
      if (typeof value === 'number') yield Math.max(...listed.filter((one) => typeof one === 'number')) + 1;
      yield* remake(['enum', 'const'], value === null ? {} : { type: jsonTypeOf(value) });
    })();
    const values = where(others, (one) => !listed.includes(one));
    yield {
      keyword,
      broken: listed.length === 1 ? 'not the one allowed value' : 'not one of the allowed values',
      values,
    };
  }
  for (const part of parts) {
    if (!listed) {
      if (types.includes('integer')) yield* ofNumber(part, types.includes('number'), remake);
      if (types.includes('string')) yield* ofString(generator, part, value, remake);
      yield* ofSize(part, types, remake);
    }
    if (Array.isArray(value)) yield* ofArray(part, remake);
    if (isRecord(value)) yield* ofObject(generator, part, location, remake);
    yield* ofComposition(generator, part, location);
  }
}

function* ofType({ parts, value, options }: ValueLocation): Generator<Violation> {
  const stated: ShapeCase = parts.map(({ type }) => ({ type }));
  const types = typesOf(stated);
  const { asText } = options();
  // As text, anything is a string, and a file is whatever was sent.
  if (value instanceof Blob || (asText && types.includes('string'))) return;
  const wrong = OF_TYPE.filter(([type]) => !types.includes(type)).map(([, one]) => one);
  const name = (types.includes('number') ? types.filter((type) => type !== 'integer') : types).join(' or ');
  yield { keyword: 'type', broken: `not of the type ${name}`, values: wrong };
  if (types.includes('integer') && !types.includes('number') && typeof value === 'number')
    yield { keyword: 'type', broken: 'not a whole number', values: [value + 0.5, value - 0.5] };
  if (!types.includes('null') && !asText)
    yield { keyword: 'type', broken: 'null, which is not allowed', values: [null] };
}

function* ofSize(part: ShapeObject, types: JsonType[], remake: Remake): Generator<Violation> {
  for (const [type, unit, one, many] of SIZES.filter(([type]) => types.includes(type))) {
    const [min, max] = [`min${unit}`, `max${unit}`] as const;
    const sized = function* (size: number): Generator<unknown> {
      const more = { type, [min]: size, [max]: size };
      yield* remake([min, max], more);
      yield* remake([min, max, 'pattern', 'format', 'uniqueItems', 'contains'], more);
    };
    const [least = 0, most] = [part[min], part[max]];
    if (least > 0)
      yield {
        keyword: min,
        broken: `below the minimum of ${count(least, one, many)}`,
        values: sized(least - 1),
      };
    if (most !== undefined)
      yield {
        keyword: max,
        broken: `above the maximum of ${count(most, one, many)}`,
        values: sized(most + 1),
      };
  }
}

function* ofArray(part: ShapeObject, remake: Remake): Generator<Violation> {
  const { contains, minContains = 1, maxContains } = part;
  const counts = ['contains', 'minContains', 'maxContains'];
  if (part.uniqueItems) {
    const doubled = function* (): Generator<unknown> {
      for (const items of remake(['uniqueItems'], { type: 'array', minItems: 2 }) as Iterable<unknown[]>)
        yield items.with(-1, items.at(-2));
    };
    yield { keyword: 'uniqueItems', broken: 'a list with two equal items', values: doubled() };
  }
  if (contains !== undefined && minContains > 0) {
    const values = remake(counts, {
      type: 'array',
      contains,
      minContains: minContains - 1,
      maxContains: minContains - 1,
    });
    yield {
      keyword: part.minContains ? 'minContains' : 'contains',
      broken: 'short of an item that it must contain',
      values,
    };
  }
  if (contains !== undefined && maxContains !== undefined) {
    const values = remake(counts, { type: 'array', contains, minContains: maxContains + 1 });
    yield {
      keyword: 'maxContains',
      broken: `above the maximum of ${count(maxContains, 'matching item')}`,
      values,
    };
  }
  for (const keyword of ['items', 'unevaluatedItems'].filter((one) => part[one] === false)) {
    const values = remake([keyword], { type: 'array', minItems: (part.prefixItems?.length ?? 0) + 1 });
    yield { keyword, broken: 'a list with an item too many', values };
  }
}

function* ofObject(
  generator: ValueGenerator,
  part: ShapeObject,
  location: ValueLocation,
  remake: Remake,
): Generator<Violation> {
  const value = location.value as Record<string, unknown>;
  for (const key of part.required ?? [])
    yield {
      keyword: 'required',
      broken: 'missing, though it is required',
      key,
      values: [withMember(value, key, undefined)],
    };
  for (const [trigger, names] of Object.entries(part.dependentRequired ?? {})) {
    for (const key of names) {
      const lacking = function* (): Generator<unknown> {
        for (const one of remake([], { type: 'object', required: [trigger] }))
          yield withMember(one as object, key, undefined);
      };
      yield {
        keyword: 'dependentRequired',
        broken: `missing, though ${trigger} is given`,
        key,
        values: lacking(),
      };
    }
  }
  for (const keyword of ['additionalProperties', 'unevaluatedProperties'].filter(
    (one) => part[one] === false,
  )) {
    const key = 'undeclaredProperty';
    yield {
      keyword,
      broken: 'a property that is not allowed',
      key,
      values: [withMember(value, key, 'text')],
    };
  }
  if (part.propertyNames !== undefined) {
    const rule = part.propertyNames;
    const key = ['unlisted', 'Not a name!', '0', 'x'.repeat(300)].find(
      (name) => !generator.fits([rule], name),
    );
    if (key !== undefined) {
      const values = remake(['propertyNames'], { type: 'object', required: [key] });
      yield { keyword: 'propertyNames', broken: 'a property whose name is not allowed', key, values };
    }
  }
}

function* ofComposition(
  generator: ValueGenerator,
  part: ShapeObject,
  { parts, value, options }: ValueLocation,
): Generator<Violation> {
  const own = parts.map(({ not: _not, oneOf: _oneOf, $ref: _ref, allOf: _allOf, ...rest }): Shape => rest);
  const meeting = function* (...lists: Shape[][]): Generator<unknown> {
    for (const shapes of lists) yield* take(generator.values(shapes, options()), 2);
  };
  if (part.not !== undefined)
    yield { keyword: 'not', broken: 'a value that is ruled out', values: meeting([...own, part.not]) };
  const chosen = part.oneOf?.find((branch) => parts.includes(branch as ShapeObject));
  if (part.oneOf && chosen === part.oneOf[0]) {
    const pairs = part.oneOf.slice(1, 4).map((other) => [...own, other]);
    yield { keyword: 'oneOf', broken: 'a match for more than one alternative', values: meeting(...pairs) };
  }
  if (part.$choice && isRecord(value)) {
    const key = part.$choice.propertyName;
    yield {
      keyword: 'discriminator',
      broken: 'not the name of an alternative',
      key,
      values: [withMember(value, key, 'unlisted')],
    };
  }
}
