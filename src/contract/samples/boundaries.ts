import type { ShapeObject } from '../../spec/index.js';
import { numbersNear, rangeOf } from './numbers.js';
import { take } from './sequence.js';
import { boundOf, listedBy, typesOf } from './shape-cases.js';
import type { ValueGenerator } from './value-generator.js';
import type { ValueLocation } from './value-locations.js';

const TEXTS = ['', 'Žluťoučký 日本語 😀', `a "b" <c> & 'd' 100% \\ +?#`];

const IN_FORMAT = new Map([
  ['date', ['2024-02-29', '1970-01-01']],
  ['date-time', ['2024-02-29T23:59:59.999+05:30', '1970-01-01T00:00:00Z']],
  ['email', ['first.last+tag@mail.example.com']],
  ['uri', ['https://example.com:8443/a%20b?c=d&e=f#g']],
]);

/** The valid values of a location at which servers tend to go wrong. */
export function* boundariesAt(generator: ValueGenerator, location: ValueLocation): Generator<unknown> {
  for (const value of edgesOf(generator, location)) if (generator.fits(location.shapes, value)) yield value;
}

function* edgesOf(
  generator: ValueGenerator,
  { parts, shapes, value, options }: ValueLocation,
): Generator<unknown> {
  const listed = listedBy(parts);
  if (listed) return yield* structuredClone(listed);
  const made = (more: ShapeObject): Iterable<unknown> =>
    take(generator.valuesOfCase([...parts, more], shapes, { ...options(), asText: false }), 1);
  function* sized(
    type: 'string' | 'array' | 'object',
    unit: 'Length' | 'Items' | 'Properties',
  ): Generator<unknown> {
    for (const size of [boundOf(parts, `min${unit}`), boundOf(parts, `max${unit}`)].filter(Number.isFinite))
      yield* made({ type, [`min${unit}`]: size, [`max${unit}`]: size });
  }

  yield value;
  const types = typesOf(parts);
  // Where no type is stated, a server rarely means to take them all.
  if (!parts.some((part) => part.type)) return;
  if (types.includes('null')) yield null;
  if (types.includes('boolean')) yield* [false, true];
  if (types.includes('integer') || types.includes('number')) {
    for (const target of [0, -1, ...rangeOf(parts), 0.5])
      yield* take(numbersNear(parts, !types.includes('number'), target), 1);
  }
  if (types.includes('string')) {
    const format = parts.find((part) => part.format)?.format;
    // A format that the validators do not know may still be known to the server.
    if (format === undefined || format === 'password' || format === 'binary') {
      yield* TEXTS;
      yield* sized('string', 'Length');
    } else yield* IN_FORMAT.get(format) ?? [];
  }
  if (types.includes('array')) {
    yield* sized('array', 'Items');
    yield* made({ type: 'array', minItems: 2 });
  }
  if (types.includes('object')) yield* sized('object', 'Properties');
}
