import { isObject } from '../../spec/index.js';
import type { Build, Kind, Output, Reader } from '../build.js';
import type { Place } from '../place.js';
import { map } from './fields.js';

/** The reader of one section of `components`. */
export function section(kind: Kind, read: Reader): Reader<Output> {
  return map((place, build) => {
    const source = takenIn(place, build);
    const output = read(source, build);
    if (output === undefined) return undefined;
    const built = { kind, place: source, output, visit: build.visit, name: place.key };
    build.built.set(place, built).set(source, built);
    return output;
  });
}

/** A component that is only a `$ref` to another file is what stands there, unless another has taken that. */
function takenIn(place: Place, build: Build): Place {
  if (!place.isReference || Object.keys(place.value as Output).length > 1) return place;
  const target = build.resolver.find(place.at('$ref'));
  if (!target || !('file' in target) || target.isDocument || !isObject(target.value)) return place;
  const isElsewhere = target.file !== place.file && target.file !== build.root.file;
  return isElsewhere && build.built.get(target)?.name === undefined ? target : place;
}
