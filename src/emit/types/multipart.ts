import { Outline, subshapesOf, type Shape, type Shapes } from '../../spec/index.js';
import { typeOf } from './shape-type.js';
import type { TypeContext } from './type-context.js';
import { array, NULL, STRING, union, type TypeNode } from './type-node.js';

// An object that holds a file is written out in place, which a recursive schema would never let end.
const DEEPEST_FILE = 2;

/** The type of a `multipart/form-data` body: the schema's, with `File` for what is binary. */
export function multipartType(context: TypeContext, shape: Shape, depth = 0): TypeNode {
  const { scope, shapes } = context;
  const whole = new Outline(shapes, shape);
  // Further in, the value is a file if it came as `user[avatar]`, and text if it came inside a JSON part.
  const file = (): TypeNode => union([scope.global('File'), ...(depth > 0 ? [STRING] : [])]);

  const fieldType = (field: Outline): TypeNode | undefined => {
    const item = field.has('array') ? field.item() : undefined;
    if (field.binary || item?.binary) {
      const orOther = (one: Outline): TypeNode =>
        union([file(), ...one.besidesBinary.map((other) => typeOf(context, other))]);
      return union([
        ...(field.binary ? [orOther(field)] : []),
        ...(item?.binary ? [array(orOther(item))] : []),
      ]);
    }
    if (depth === DEEPEST_FILE || !holdsFile(shapes, field.shape)) return undefined;
    if (!item || field.has('object')) return multipartType(context, field.shape, depth + 1);
    return union([
      array(multipartType(context, item.shape, depth + 1)),
      ...(field.has('null') ? [NULL] : []),
    ]);
  };
  const known = new Map<string, TypeNode | undefined>();
  const retype = (name: string | undefined, sub: Shape): TypeNode | undefined => {
    if (name === undefined) return fieldType(new Outline(shapes, sub));
    if (!known.has(name)) known.set(name, fieldType(whole.property(name)));
    return known.get(name);
  };
  return typeOf(context, shape, { around: [], retype });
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
