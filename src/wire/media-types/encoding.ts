import { essenceOf, type EncodingObject, type Media, type Outline } from '../../spec/index.js';
import { INDEX_OR_NEXT, keysOfField, stemOf } from '../values/field-names.js';
import { Malformed } from '../values/fields.js';

/** Makes the function that finds the Encoding Object of a field by its keys. `a`, `a[]` and `a[0]` have the same. */
export function encodingFinder(
  media: Media,
  outline: Outline,
): (keys: readonly string[]) => EncodingObject | undefined {
  const placeOf = ([name = '', ...below]: readonly string[]): string =>
    JSON.stringify([stemOf(name), ...below.filter((key) => !INDEX_OR_NEXT.test(key))]);
  const encodings = new Map<string, EncodingObject>();
  for (const [name, encoding] of Object.entries(media.encoding ?? {})) {
    try {
      encodings.set(placeOf(keysOfField(name, outline)), encoding);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
    }
  }
  return (keys) => (encodings.size === 0 ? undefined : encodings.get(placeOf(keys)));
}

/** The media types that an Encoding Object allows, if it names any. */
export function typesOf(encoding: EncodingObject | undefined): string[] | undefined {
  return encoding?.contentType?.split(',').map(essenceOf);
}
