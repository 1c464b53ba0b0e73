import { isObject } from '../../spec/json.js';
import type { Shape } from '../../spec/shape.js';
import type { WriteOptions } from './contract-violation.js';
import { jsonWriter } from './json.js';

/** Makes the function that checks an object and gives its fields. Arrays repeat a name, and objects are JSON. */
export function fieldsWriter(
  options: WriteOptions,
  shape: Shape,
): (body: unknown) => [string, string | Blob][] {
  const write = jsonWriter(options, shape);
  return (body) => {
    const files = new Map<unknown, Blob>();
    const standIn = (value: unknown): unknown => {
      if (Array.isArray(value)) return value.map(standIn);
      if (!(value instanceof Blob)) return value;
      const token = crypto.randomUUID();
      files.set(token, value);
      return token;
    };
    const members = Object.entries(isObject(body) ? body : {}).map(([name, value]) => [name, standIn(value)]);
    const sent = JSON.parse(write(isObject(body) ? Object.fromEntries(members) : body)) as object;
    return Object.entries(sent).flatMap(([name, value]) =>
      [value]
        .flat()
        .map((item: unknown): [string, string | Blob] => [
          name,
          files.get(item) ?? (typeof item === 'string' ? item : JSON.stringify(item)),
        ]),
    );
  };
}
