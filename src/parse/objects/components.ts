import { isObject } from '../../spec/index.js';
import type { Build, Kind, Output, Reader } from '../build.js';
import type { SourceNode } from '../source-node.js';
import { map } from './fields.js';

/** The reader of one section of `components`. */
export function section(kind: Kind, read: Reader): Reader<Output> {
  return map((node, build) => {
    const source = takenIn(node, build);
    const output = read(source, build);
    if (output === undefined) return undefined;
    const built = { kind, node: source, output, visit: build.visit, name: node.key };
    build.built.set(node, built).set(source, built);
    return output;
  });
}

/** A component that is only a `$ref` to another file is what stands there, unless another has taken that. */
function takenIn(node: SourceNode, build: Build): SourceNode {
  if (!node.isReference || Object.keys(node.value as Output).length > 1) return node;
  const target = build.resolver.find(node.at('$ref'));
  if (!target || !('file' in target) || target.isDocument || !isObject(target.value)) return node;
  const isElsewhere = target.file !== node.file && target.file !== build.root.file;
  return isElsewhere && build.built.get(target)?.name === undefined ? target : node;
}
