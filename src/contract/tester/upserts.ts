import { isObject, type Operation } from '../../spec/index.js';
import type { Place } from './places.js';

const SAYS_SO =
  /upsert|(?:create|add|insert|register)[^.]{0,40}?or[ _-]?(?:update|replace|overwrite)|update[ _-]?or[ _-]?(?:create|insert)/i;

/** Whether a POST may change a row that is there already, which it finds by a property that the document does not single out. */
export function isUpsert({ method, object }: Operation): boolean {
  const { responses = {}, operationId, summary, description } = object;
  return (
    method === 'POST' &&
    (('200' in responses && '201' in responses) || SAYS_SO.test(`${operationId}. ${summary}. ${description}`))
  );
}

/** Whether a list shows that a value picks out none of its rows: no row has it, or the property's values repeat. */
export function picksNoRow(list: unknown, { names, value }: Place): boolean {
  const rows = rowsIn(list);
  if (!rows) return false;
  const shown = rows.flatMap((row) => {
    const one = row[names.at(-1) ?? ''];
    return one === undefined || one === null ? [] : [String(one).toLowerCase()];
  });
  return !shown.includes(String(value).toLowerCase()) || new Set(shown).size < shown.length;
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
