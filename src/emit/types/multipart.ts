import { Outline, subshapesOf, type Shape, type Shapes } from '../../spec/index.js';
import { array, NULL, STRING, union, type Plain } from './plain.js';
import type { ValueKind } from './reading.js';
import { typeOf } from './shape-type.js';

// An object that holds a file is written out in place, which a recursive schema would never let end.
const DEEPEST_FILE = 2;

/** The type of a `multipart/form-data` body: the schema's, with `File` for what is binary. */
export function multipartType(reading: ValueKind, shape: Shape, depth = 0): Plain {
  const { scope, shapes } = reading;
  const whole = new Outline(shapes, shape);
  // Further in, the value is a file if it came as `user[avatar]`, and text if it came inside a JSON part.
  const file = (): Plain => union([scope.global('File'), ...(depth > 0 ? [STRING] : [])]);

  const fieldType = (field: Outline): Plain | undefined => {
    const item = field.has('array') ? field.item() : undefined;
    if (field.binary || item?.binary) {
      return union([...(field.binary ? [file()] : []), ...(item?.binary ? [array(file())] : [])]);
    }
    if (depth === DEEPEST_FILE || !holdsFile(shapes, field.shape)) return undefined;
    if (!item || field.has('object')) return multipartType(reading, field.shape, depth + 1);
    return union([
      array(multipartType(reading, item.shape, depth + 1)),
      ...(field.has('null') ? [NULL] : []),
    ]);
  };
  const known = new Map<string, Plain | undefined>();
  const retype = (name: string | undefined, sub: Shape): Plain | undefined => {
    if (name === undefined) return fieldType(new Outline(shapes, sub));
    if (!known.has(name)) known.set(name, fieldType(whole.property(name)));
    return known.get(name);
  };
  return typeOf(reading, shape, { around: [], retype });
}

function holdsFile(shapes: Shapes, root: Shape): boolean {
  const found = new Set([root]);
  for (const shape of found) {
    if (typeof shape === 'boolean') continue;
    if ((shape.format ?? shape.contentMediaType) !== undefined && new Outline(shapes, shape).binary)
      return true;
    for (const sub of [shapes.target(shape), ...subshapesOf(shape)]) found.add(sub);
  }
  return false;
}
