import {
  bodyKindOf,
  getOwn,
  requestBodyOf,
  Shapes,
  type BodyKind,
  type OpenApiDocument,
  type Operation,
} from '../spec/index.js';
import type { LimitOptions } from '../wire/index.js';

const APPLIES_TO: Record<string, BodyKind[]> = {
  bodyBytes: ['json', 'form', 'text', 'multipart', 'binary', 'lines', 'events'],
  uploadBytes: ['multipart', 'binary', 'lines', 'events'],
  fileBytes: ['multipart'],
  parts: ['multipart'],
};

/** Says which limits are set for an operation that has no body of the kind that they bound. */
export function idleLimits(
  document: OpenApiDocument,
  operations: readonly Operation[],
  { operations: byId = {} }: LimitOptions = {},
): string[] {
  return operations
    .filter(({ id }) => Object.hasOwn(byId, id))
    .flatMap((operation) => {
      const shapes = new Shapes(document, 'request');
      const kinds =
        requestBodyOf(document, operation)?.content.map((media) => bodyKindOf(shapes, media)) ?? [];
      const bounds = (name: string): boolean =>
        getOwn(APPLIES_TO, name)?.some((kind) => kinds.includes(kind)) ?? true;
      const meant = ['uploadBytes', 'bodyBytes'].find(bounds);
      return Object.keys(byId[operation.id] ?? {})
        .filter((name) => !bounds(name))
        .map(
          (name) =>
            `limits.operations.${operation.id}.${name} bounds nothing, since ${meant ? `its body is bounded by ${meant}` : 'it has no body'}.`,
        );
    });
}
