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

/** Says which limits are set for an operation, or for the whole API, that has no body of the kind that they bound. */
export function idleLimits(
  document: OpenApiDocument,
  operations: readonly Operation[],
  { operations: byId = {}, ...common }: LimitOptions = {},
): string[] {
  const shapes = new Shapes(document, 'request');
  const kindsOf = (operation: Operation): BodyKind[] =>
    requestBodyOf(document, operation)?.content.map((media) => bodyKindOf(shapes, media)) ?? [];
  // An upload limit may be set ahead of the API's first upload. With no `bodyBytes`, it may be meant in its place.
  const inPlaceOfBodyBytes =
    !('bodyBytes' in common) && Object.keys(common).some((name) => getOwn(APPLIES_TO, name));
  const all = inPlaceOfBodyBytes ? operations.flatMap(kindsOf) : [];
  return [
    ...(all.length > 0 ? idleAmong('limits', common, all) : []),
    ...operations
      .filter(({ id }) => Object.hasOwn(byId, id))
      .flatMap((one) => idleAmong(`limits.operations.${one.id}`, byId[one.id] ?? {}, kindsOf(one))),
  ];
}

function idleAmong(option: string, limits: object, kinds: readonly BodyKind[]): string[] {
  const bounds = (name: string): boolean =>
    getOwn(APPLIES_TO, name)?.some((kind) => kinds.includes(kind)) ?? true;
  const meant = ['uploadBytes', 'bodyBytes'].find(bounds);
  return Object.keys(limits)
    .filter((name) => !bounds(name))
    .map(
      (name) =>
        `${option}.${name} bounds nothing, since ${meant ? `each body is bounded by ${meant}` : 'it has no body'}.`,
    );
}
