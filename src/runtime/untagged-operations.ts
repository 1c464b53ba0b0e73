import type { BoundOperation } from './binding/bound-operation.js';
import type { MiddlewareObject } from './middleware.js';

/** Says which operation a middleware leaves out only for having no tags, though it lies beside those that it `serves`. */
export function untaggedOperations(
  { only }: MiddlewareObject,
  serves: readonly BoundOperation[],
  operations: readonly BoundOperation[],
): string[] {
  if (!only) return [];
  const startOf = (path: string): string | undefined => path.split('/')[1];
  const tagsAt = new Map(serves.map(({ operation: { path, object } }) => [startOf(path), object.tags]));
  return operations.flatMap((bound) => {
    const { id, method, path, object } = bound.operation;
    const tags = tagsAt.get(startOf(path));
    return tags && !object.tags?.length && !serves.includes(bound) && only({ id, method, path, tags })
      ? `${method} ${path} has no tags, so a middleware that goes by the tag ${tags.join(' or ')} does not run for it, as it does for the rest of /${startOf(path)}. Give it a tag.`
      : [];
  });
}
