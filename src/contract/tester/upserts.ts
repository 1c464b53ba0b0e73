import { getOwn, isObject, type Operation } from '../../spec/index.js';
import { normalizedName } from '../sequences/id-names.js';
import type { Place } from './places.js';

const SAYS_SO =
  /upsert|(?:create|add|insert|register)[^.]{0,40}?or[ _-]?(?:update|replace|overwrite)|update[ _-]?or[ _-]?(?:create|insert)|(?:replace|overwrite|update)s? (?:the |an |any )?(?:existing|previous)|(?:exist|already)[^.]{0,80}?(?:replaced|overwritten|updated|increased|merged)/i;
const WRITES_OVER = /(?:^|_)(?:[Ss](?:et|ave)|[Pp]ut|[Uu]pdate|[Rr]eplace|[Cc]onfigure|[Aa]ssign)s?(?![a-z])/;

/** Whether a POST may change a row that is there already, which it finds by a property that the document does not single out. */
export function isUpsert({ method, object }: Operation): boolean {
  const { responses = {}, operationId, summary, description } = object;
  if (method !== 'POST') return false;
  return (
    ('200' in responses && '201' in responses) ||
    [operationId, summary].some((text = '') => WRITES_OVER.test(text)) ||
    SAYS_SO.test(`${operationId}. ${summary}. ${description}`)
  );
}

/** Whether a flag would move to the run's resource from the one row that may have it, as `is_default` does. */
export function takesOver({ keys, names, value }: Place): boolean {
  const name = normalizedName(names.at(-1) ?? '');
  return (
    keys[0] === 'body' &&
    value === true &&
    /^(?:is|make|setas)?(?:default|current|primary|main|latest)$/.test(name)
  );
}

/**
 * A place that may pick out a row of a list, or any if there is no list. One value does if its property's values
 * never repeat, and two do if one row has both.
 */
export function pickingARow(list: unknown, places: Place[]): Place | undefined {
  const rows = rowsIn(list);
  if (!rows) return places[0];
  const textAt = (row: Record<string, unknown>, { names }: Place): string | undefined =>
    JSON.stringify(getOwn(row, names.at(-1) ?? '') ?? undefined)?.toLowerCase();
  const repeats = (place: Place): boolean => {
    const texts = rows.flatMap((row) => textAt(row, place) ?? []);
    return new Set(texts).size < texts.length;
  };
  for (const row of rows) {
    const [first, second] = places.filter(
      (one) => textAt(row, one) === JSON.stringify(one.value).toLowerCase(),
    );
    if (first && (second || !repeats(first))) return first;
  }
  return undefined;
}

function rowsIn(body: unknown, depth = 2): Record<string, unknown>[] | undefined {
  if (Array.isArray(body)) return body.filter(isObject);
  if (!isObject(body) || depth === 0) return undefined;
  const lists = Object.values(body).flatMap((one) => {
    const rows = rowsIn(one, depth - 1);
    return rows ? [rows] : [];
  });
  return lists.length > 0 ? lists.flat() : undefined;
}
