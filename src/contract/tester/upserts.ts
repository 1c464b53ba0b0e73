import { getOwn, type Operation } from '../../spec/index.js';
import { normalizedName } from '../sequences/id-names.js';
import type { Place } from './places.js';
import { columnOf, type Row, type Table } from './tables.js';

const SAYS_SO =
  /upsert|(?:create|add|insert|register)[^.]{0,40}?or[ _-]?(?:update|replace|overwrite)|update[ _-]?or[ _-]?(?:create|insert)|(?:replace|overwrite|update)s? (?:the |an |any )?(?:existing|previous)|(?:exist|already)[^.]{0,80}?(?:replaced|overwritten|updated|increased|merged)/i;
const EXCLUSIVE =
  /^(?:is|make|setas)?(?:default|current|primary|main|latest|featured|pinned|preferred|selected)$/;
const ONLY_ONE = /\b(?:only|at most|exactly) one\b|\bat a time\b|\bunsets?\b|\bexclusive/i;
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
export function takesOver(tables: readonly Table[], { keys, names, value, outline }: Place): boolean {
  if (keys[0] !== 'body' || value !== true) return false;
  const name = names.at(-1) ?? '';
  return (
    EXCLUSIVE.test(normalizedName(name)) ||
    outline.parts.some(({ description = '' }) => ONLY_ONE.test(description)) ||
    tables.some((table) => columnOf(table, name).isTrueOnce)
  );
}

/** A place that may pick out one of some rows. One value does if its property's values never repeat, and `byPairs`, two do if one row has both. */
export function pickingARow(rows: Row[], places: Place[], byPairs: boolean): Place | undefined {
  const textAt = (row: Row, { names }: Place): string | undefined =>
    JSON.stringify(getOwn(row, names.at(-1) ?? '') ?? undefined)?.toLowerCase();
  const repeats = (place: Place): boolean => {
    const texts = rows.flatMap((row) => textAt(row, place) ?? []);
    return new Set(texts).size < texts.length;
  };
  for (const row of rows) {
    const same = places.filter((one) => textAt(row, one) === JSON.stringify(one.value).toLowerCase());
    if (byPairs && same.length > 1) return same[0];
    const unique = same.find((one) => !repeats(one));
    if (unique) return unique;
  }
  return undefined;
}
