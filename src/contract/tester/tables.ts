import { isObject, type Operation } from '../../spec/index.js';
import { isId, normalizedName } from '../sequences/id-names.js';
import type { Resource } from '../sequences/resources.js';

/** One item of a list. */
export type Row = Record<string, unknown>;

/** The rows that a list showed before the run had changed anything. */
export interface Table {
  list: Operation;
  /** Their kind, if the run can create that. */
  resource: Resource | undefined;
  rows: Row[];
  /** Whether the list may have more. */
  isCut?: boolean;
  /** The properties by which a request might name a row, its id first. Each has its values, as `textOf` writes them. */
  keys: Map<string, Set<string>>;
  /** The greatest number among those values that could be an id, or 0. */
  highest: number;
  /** Those that have been asked for, since every request asks again. */
  columns: Map<string, Column>;
}

/** What rows have under one name. */
interface Column {
  /** Each text, number and boolean, once. */
  values: unknown[];
  /** Whether it is `true` in just one of several. */
  isTrueOnce: boolean;
}

const ID = /^(?:id|uuid|guid|pk)$/;
const KEY =
  /(?:id|key|slug|code|sku|isbn|handle|name|login|mail|number|ref|reference|tag|serial|label|path)$/;

/** Finds the keys of some rows: properties that are named like one, and whose values never repeat. */
export function tableOf(list: Operation, resource: Resource | undefined, rows: Row[]): Table {
  const rank = (name: string): number =>
    Number(resource?.idPaths.some((path) => String(path) === normalizedName(name)) ?? false) * 2 +
    Number(ID.test(normalizedName(name)));
  const keys = Object.keys(rows[0] ?? {})
    .filter((name) => rank(name) > 0 || KEY.test(normalizedName(name)))
    .sort((a, b) => rank(b) - rank(a))
    .map((name) => [name, new Set(rows.map((row) => textOf(row[name])))] as const)
    .filter(([name, values]) => values.size === rows.length && rows.every((row) => isId(row[name])));
  const highest = keys
    .flatMap(([, values]) => [...values].map(Number))
    .reduce((most, id) => (id > most && id < 2 ** 31 ? id : most), 0);
  return { list, resource, rows, keys: new Map(keys), highest, columns: new Map() };
}

/** The rows in the answer of a list, which may be wrapped. A bare text or number is its row's id. */
export function rowsIn(body: unknown, depth = 2): Row[] | undefined {
  if (Array.isArray(body)) return body.map((item: unknown) => (isObject(item) ? item : { id: item }));
  if (!isObject(body) || depth === 0) return undefined;
  const lists = Object.values(body).flatMap((one) => {
    const rows = rowsIn(one, depth - 1);
    return rows ? [rows] : [];
  });
  return lists.length > 0 ? lists.flat() : undefined;
}

/** The values that a table's rows have under a name, those in a list or in nested rows too. */
export function columnOf({ rows, columns }: Table, name: string): Column {
  if (!columns.has(name)) {
    const all = valuesUnder(rows, name);
    const values = [...new Set(all.filter((value) => typeof value !== 'object'))];
    const isTrueOnce = all.length > 1 && all.filter((value) => value === true).length === 1;
    columns.set(name, { values, isTrueOnce });
  }
  return columns.get(name) as Column;
}

function valuesUnder(rows: readonly Row[], name: string, depth = 2): unknown[] {
  return rows
    .flatMap((row) =>
      Object.entries(row).flatMap(([key, value]): unknown[] =>
        key === name
          ? [value].flat()
          : depth > 1
            ? valuesUnder([value].flat().filter(isObject), name, depth - 1)
            : [],
      ),
    )
    .filter((value) => value !== null);
}

/** A value as a lenient server compares it. */
export function textOf(value: unknown): string {
  return String(value).trim().toLowerCase();
}

/** Each table and key that has all of some values. */
export function keysHolding(
  tables: readonly Table[],
  values: readonly unknown[],
): { table: Table; key: string }[] {
  if (values.length === 0) return [];
  return tables.flatMap((table) =>
    [...table.keys]
      .filter(([, had]) => values.every((value) => had.has(textOf(value))))
      .slice(0, 1)
      .map(([key]) => ({ table, key })),
  );
}
