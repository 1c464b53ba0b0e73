import { isObject, Outline, parametersOf, type Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { normalizedName } from '../sequences/id-names.js';
import { CURSOR, OFFSET, PAGE, SIZE } from '../sequences/paging.js';
import { jsonOf } from './conformance.js';
import type { RunContext } from './run-context.js';
import { rowsIn, type Row } from './tables.js';

/** What a list shows, as far as it was read. */
export interface Pages {
  rows: Row[];
  /** Whether it may have more. */
  isCut: boolean;
  requests: number;
}

const [MOST_PAGES, LONGEST_PAGE] = [10, 500];

/** Reads a list by its documented parameters for paging, on pages as long as they allow. */
export async function readPages(
  testRun: RunContext,
  list: Operation,
  path: RequestValues['path'],
): Promise<Pages | undefined> {
  const { shapes } = testRun.samples.validators.request;
  const parameters = parametersOf(testRun.document, list).filter((one) => one.in === 'query');
  const [size, cursor, offset, page] = [SIZE, CURSOR, OFFSET, PAGE].map((pattern) => {
    const found = parameters.find(({ key }) => pattern.test(normalizedName(key)));
    return found && { key: found.key, parts: new Outline(shapes, shapes.of(found.schema)).parts };
  });
  const maxima = size?.parts.flatMap(({ maximum }) => maximum ?? []) ?? [];
  const sized = size && maxima.length > 0 ? { [size.key]: Math.min(LONGEST_PAGE, ...maxima) } : {};
  const firstPage = page?.parts.some((part) => part.minimum === 0 || part.default === 0) ? 0 : 1;
  const seen = new Map<string, Row>();
  let [query, longest]: [RequestValues['query'], number] = [sized, 0];
  for (let requests = 1; ; requests++) {
    const call = await testRun.read(list, path, query);
    const body = call?.status === 200 ? jsonOf(call.reply) : undefined;
    const rows = rowsIn(body);
    // Django answers 404 past the last page.
    if (!rows)
      return requests === 1 ? undefined : { rows: [...seen.values()], isCut: call?.status !== 404, requests };
    const before = seen.size;
    for (const row of rows) seen.set(printed(row), row);
    const next = nextIn(body);
    const isLast = seen.size === before || rows.length < longest || (next !== undefined && !next);
    const step =
      cursor && typeof next === 'string' && !URL.canParse(next)
        ? { [cursor.key]: next }
        : offset
          ? { [offset.key]: seen.size }
          : page && { [page.key]: firstPage + requests };
    if (isLast || !step || requests === MOST_PAGES)
      return { rows: [...seen.values()], isCut: !isLast && (step ?? next) !== undefined, requests };
    [query, longest] = [{ ...sized, ...step }, rows.length];
  }
}

/** What an envelope says of a further page: its cursor, its URL or `true`. Falsy for none, and `undefined` where it does not say. */
function nextIn(body: unknown, depth = 2): unknown {
  if (!isObject(body) || depth === 0) return undefined;
  const key = [/^next(?:page)?(?:cursor|token)?$/, /^has(?:more|next(?:page)?)$/]
    .map((pattern) => Object.keys(body).find((name) => pattern.test(normalizedName(name))))
    .find(Boolean);
  return key
    ? body[key]
    : Object.values(body)
        .map((one) => nextIn(one, depth - 1))
        .find((one) => one !== undefined);
}

function printed(row: Row): string {
  return JSON.stringify(row, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
}
