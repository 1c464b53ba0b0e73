import { isObject, type SchemaObject } from '../../spec/index.js';
import type { Build } from '../build.js';
import type { SourceNode } from '../source-node.js';

/** Every schema of the document that is being built, with where it was written. */
export function writtenSchemas({ built }: Build): Map<SchemaObject, SourceNode> {
  const found = new Map<SchemaObject, SourceNode>();
  for (const { kind, output, node } of built.values())
    if (kind === 'schemas' && isObject(output)) found.set(output, node);
  // A nullable schema has been wrapped, and what it said now stands in a branch.
  for (const [schema, node] of found)
    for (const branch of schema.anyOf ?? [])
      if (isObject(branch) && !found.has(branch)) found.set(branch, node);
  return found;
}
