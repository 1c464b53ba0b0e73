import { getOwn, isPlainObject, setOwn } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';

/** A request with the values of others in place of its own. Objects are merged at every depth. */
export function overlaid(values: RequestValues, ...others: (RequestValues | undefined)[]): RequestValues {
  return others.reduce<unknown>(merged, values) as RequestValues;
}

function merged(below: unknown, above: unknown): unknown {
  if (above === undefined) return below;
  if (!isPlainObject(below) || !isPlainObject(above)) return above;
  const result = { ...below };
  for (const [key, value] of Object.entries(above)) setOwn(result, key, merged(getOwn(below, key), value));
  return result;
}
