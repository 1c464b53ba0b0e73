import {
  getOwn,
  isPlainObject,
  mediaFor,
  Outline,
  parametersOf,
  requestBodyOf,
  type Operation,
} from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { nounOf } from '../sequences/routes.js';
import type { RunContext } from './run-context.js';

/** One string, number or boolean in the query or the body of a request. */
export interface Place {
  /** From the request: `['body', 'tags', '0']`. */
  keys: string[];
  /** The properties on the way to it. A body that is a bare list goes by the last word of its path. */
  names: string[];
  value: string | number | bigint | boolean;
  outline: Outline;
}

/** Another value under some keys. `undefined` takes the value out. */
export type Edit = [keys: string[], value: unknown];

/** Every place of a request. */
export function placesIn(
  { document, samples }: RunContext,
  operation: Operation,
  values: RequestValues,
): Place[] {
  const { shapes } = samples.validators.request;
  const places: Place[] = [];
  const visit = (keys: string[], names: string[], value: unknown, outline: Outline): void => {
    if (Array.isArray(value))
      value.forEach((item, at) => visit([...keys, String(at)], names, item, outline.item(at)));
    else if (isPlainObject(value))
      for (const [key, item] of Object.entries(value))
        visit([...keys, key], [...names, key], item, outline.property(key));
    else if (typeof value !== 'object' && value !== undefined) {
      const isListed = names.length === 0 && keys.length > 1;
      places.push({
        keys,
        names: isListed ? [`${nounOf(operation.path)}_ids`] : names,
        value: value as Place['value'],
        outline,
      });
    }
  };
  for (const { in: location, key, schema } of parametersOf(document, operation))
    if (location.startsWith('query'))
      visit(['query', key], [key], getOwn(values.query, key), new Outline(shapes, shapes.of(schema)));
  const media = mediaFor(requestBodyOf(document, operation)?.content ?? [], values.contentType);
  visit(['body'], [], values.body, new Outline(shapes, shapes.of(media?.schema)));
  return places;
}

/** A request with those of some edits that leave it as valid as it was. */
export function edited(
  { samples }: RunContext,
  operation: Operation,
  values: RequestValues,
  edits: Edit[],
): RequestValues {
  if (edits.length === 0) return values;
  const errors = samples.errorCount(operation, values);
  const fits = (one: RequestValues): boolean => samples.errorCount(operation, one) === errors;
  const apply = (one: RequestValues, [keys, value]: Edit): RequestValues =>
    withValue(one, keys, value) as RequestValues;
  const whole = edits.reduce(apply, values);
  return fits(whole)
    ? whole
    : edits.reduce((kept, edit) => (fits(apply(kept, edit)) ? apply(kept, edit) : kept), values);
}

/** A copy of a value with another under some keys. */
export function withValue(root: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(root))
    return root
      .map((item, at) => (String(at) === key ? withValue(item, rest, value) : item))
      .filter((item) => item !== undefined);
  if (!isPlainObject(root) && value === undefined) return root;
  const object = isPlainObject(root) ? root : {};
  const entries = Object.entries({ ...object, [key]: withValue(getOwn(object, key), rest, value) });
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}

/** Whether a schema lists its values. Such a value names a kind, and no resource. */
export function isListed({ parts }: Outline): boolean {
  return parts.some((part) => part.enum !== undefined || 'const' in part);
}
