import { isObject, parametersOf, type OpenApiDocument, type Operation } from '../../spec/index.js';
import { formsOf, normalizedName } from '../sequences/id-names.js';
import { CURSOR, OFFSET, PAGE, SIZE } from '../sequences/paging.js';

const SORT = /^(?:sort|sortby|sortfield|orderby|ordering|order)$/;
const DIRECTION = /^(?:order|sortorder|direction|sortdirection|sortdir|dir|sort)$/;
const SEARCH = /^(?:q|search|query)$/;
const USUAL_SIZE = 10;

/** The filters, the order and the page that a request asks of a list, as far as the names of its parameters tell. */
export class ListQuery {
  /** Whether the operation has any parameter for paging. */
  readonly pages: boolean;
  readonly #values: [name: string, value: unknown][];
  readonly #names: string[];
  readonly #firstPage: number;

  constructor(document: OpenApiDocument, operation: Operation, query: Record<string, unknown>) {
    const parameters = parametersOf(document, operation).filter((one) => one.in === 'query');
    this.pages = parameters.some(({ name }) =>
      [SIZE, OFFSET, PAGE, CURSOR].some((one) => one.test(normalizedName(name))),
    );
    this.#names = parameters.map(({ name }) => name);
    this.#values = Object.entries(query).flatMap(([name, value]): [string, unknown][] =>
      isObject(value)
        ? Object.entries(value).map(([key, one]) => [
            normalizedName(name === 'filter' ? key : name + key),
            one,
          ])
        : [[normalizedName(name.replace(/^filter\W/, '')), value]],
    );
    const { schema } = parameters.find(({ name }) => PAGE.test(normalizedName(name))) ?? {};
    this.#firstPage = isObject(schema) && (schema.minimum === 0 || schema.default === 0) ? 0 : 1;
  }

  /** The items that the filters let through, in the order asked for. */
  select(items: unknown[]): unknown[] {
    const names = new Map(
      items
        .flatMap((item) => Object.keys(isObject(item) ? item : {}))
        .map((name) => [normalizedName(name), name]),
    );
    const fieldOf = (item: unknown, name: string): unknown => (isObject(item) ? item[name] : undefined);
    let selected = items;
    for (const [name, value] of this.#values) {
      const isOther = [SIZE, OFFSET, PAGE, CURSOR, SORT, DIRECTION].some((one) => one.test(name));
      const field = isOther
        ? undefined
        : [...formsOf(name), `${name}s`].map((one) => names.get(one)).find(Boolean);
      const wanted = [value].flat().map(String);
      if (value === null || value === '' || wanted.length === 0) continue;
      if (
        field !== undefined &&
        items.some((item) =>
          [fieldOf(item, field)].flat().some((one) => typeof one !== 'object' && one !== undefined),
        )
      )
        selected = selected.filter((item) =>
          [fieldOf(item, field)].flat().some((one) => wanted.includes(String(one))),
        );
      else if (SEARCH.test(name))
        selected = selected.filter((item) =>
          Object.values(Object(item)).some(
            (one) => typeof one === 'string' && one.toLowerCase().includes(String(value).toLowerCase()),
          ),
        );
    }
    const words = this.#values.flatMap(([name, value]) =>
      SORT.test(name) || DIRECTION.test(name)
        ? [value]
            .flat()
            .join()
            .split(/[,:\s]+/)
        : [],
    );
    const isDescending = words.some((word) => /^desc/i.test(word) && !names.has(normalizedName(word)));
    for (const word of words.toReversed()) {
      const field =
        names.get(normalizedName(word)) ?? names.get(normalizedName(word.replace(/[._-](?:asc|desc)$/i, '')));
      const sign = isDescending || /^-|[._-]desc$/i.test(word) ? -1 : 1;
      if (field !== undefined)
        selected = selected.toSorted((a, b) => sign * compare(fieldOf(a, field), fieldOf(b, field)));
    }
    return selected;
  }

  /** Where the page starts, and how many items it has at most. */
  get page(): { offset: number; size: number; number: number } {
    const numberOf = (pattern: RegExp): number | undefined =>
      this.#values
        .filter(([name]) => pattern.test(name))
        .map(([, value]) => Number(value ?? NaN))
        .find((one) => one >= 0);
    const number = numberOf(PAGE);
    const hasCursor = this.#names.some((name) => CURSOR.test(normalizedName(name)));
    const size = numberOf(SIZE) ?? (number === undefined && !hasCursor ? Infinity : USUAL_SIZE);
    const offset =
      numberOf(OFFSET) ??
      numberOf(CURSOR) ??
      (number === undefined ? 0 : Math.max(0, number - this.#firstPage) * size);
    return { offset, size, number: number ?? this.#firstPage };
  }

  /** The URL of the page that starts at an offset, if a parameter can ask for it. A cursor is that offset as text. */
  urlOf(asked: URL, offset: number): string | undefined {
    const named = (pattern: RegExp): string | undefined =>
      this.#names.find((name) => pattern.test(normalizedName(name)));
    const [byOffset, byNumber] = [named(CURSOR) ?? named(OFFSET), named(PAGE)];
    const url = new URL(asked);
    if (byOffset) url.searchParams.set(byOffset, String(offset));
    else if (byNumber)
      url.searchParams.set(byNumber, String(this.#firstPage + Math.floor(offset / this.page.size)));
    return (byOffset ?? byNumber) && url.href;
  }
}

/** What an envelope's property of some name says of a page, if it is one that does. */
export function pageFact(
  name: string,
  { offset, size, number }: ListQuery['page'],
  total: number,
): number | boolean | undefined {
  if (/^(?:total|count|total(?:count|items|results|elements|size))$/.test(name)) return total;
  if (/^has(?:more|next(?:page)?)$/.test(name)) return offset + size < total;
  if (/^(?:totalpages|pages|pagecount)$/.test(name)) return Math.ceil(total / size) || 1;
  if (OFFSET.test(name)) return offset;
  if (PAGE.test(name) || name === 'currentpage') return number;
  return SIZE.test(name) && size < Infinity ? size : undefined;
}

function compare(a: unknown, b: unknown): number {
  return typeof a === 'number' && typeof b === 'number'
    ? a - b
    : String(a ?? '').localeCompare(String(b ?? ''), 'en');
}
