import { wordsOf } from '../sequences/id-names.js';
import { isListed, type Place } from './places.js';
import { columnOf, textOf, type Table } from './tables.js';

const MEASURE =
  /^(?:count|amount|total|sum|quantity|qty|price|cost|fee|salary|budget|balance|credit|discount|tax|cent|rate|rating|score|point|size|length|width|height|depth|weight|volume|capacity|distance|speed|limit|threshold|max|maximum|min|minimum|num|age|year|month|week|day|hour|minute|second|sec|m|time|timestamp|timeout|duration|ttl|interval|delay|percent|percentage|priority|level|version|port|stock|value|delta|offset|page|kg|cm|mm|km|gram|seat|guest|star|night|like|view|vote|retrie|attempt|copie|replica|byte|kb|mb|gb|x|y|z)s?$/;
const POSITION = /^(?:position|pos|rank|index|order|ordinal|sequence|seq)$/;
const LEAST_FAR = 1e6;

/** An integer with no upper bound of its own, which is how generators write a foreign key. */
export function isBare({ outline }: Place): boolean {
  return outline.integral && outline.parts.every(({ maximum = Infinity }) => maximum > 2 ** 30);
}

/** Whether a number's name says that it counts or measures. */
export function isMeasure({ names }: Place): boolean {
  return wordsOf(names.at(-1) ?? '').some((word) => MEASURE.test(word));
}

/** Whether neither its name, its schema nor the listed rows rule out that an integer is an id. */
export function isUnexplained(tables: readonly Table[], place: Place): boolean {
  if (!isBare(place) || isListed(place.outline) || isMeasure(place)) return false;
  const fitsIds = place.outline.parts.every(
    ({ minimum = 1, multipleOf, default: usual }) =>
      minimum === 1 && multipleOf === undefined && !isNumber(usual),
  );
  const holdsIds = (table: Table): boolean =>
    columnOf(table, place.names.at(-1) ?? '').values.every((value) => !isNumber(value) || value > 0);
  return fitsIds && highestId(tables) > 0 && tables.every(holdsIds);
}

/** Whether an integer may be a listed row's id, or its place in an order, from which an insert would push it. */
export function isNear(tables: readonly Table[], place: Place): boolean {
  const value = Number(textOf(place.value));
  if (Number.isNaN(value) || value >= farFrom(tables)) return false;
  const isPosition =
    isBare(place) &&
    POSITION.test(wordsOf(place.names.at(-1) ?? '').at(-1) ?? '') &&
    tables.some((table) => columnOf(table, place.names.at(-1) ?? '').values.length > 0);
  return isPosition || (value >= 1 && isUnexplained(tables, place));
}

/** A number that no row is likely to have as its id, though a list may not show all. */
export function farFrom(tables: readonly Table[]): number {
  return Math.min(Math.max(LEAST_FAR, highestId(tables) * 10), 2e9);
}

function highestId(tables: readonly Table[]): number {
  return Math.max(0, ...tables.map(({ highest }) => highest));
}

function isNumber(value: unknown): value is number {
  return typeof value === 'number';
}
