import type { Media } from './operation.js';
import { Outline } from './outline.js';
import type { Schema } from './schema.js';
import type { Shape, ShapeSource } from './shape.js';

/** How a body travels, and so what a handler gets or gives. */
export type BodyKind = 'json' | 'form' | 'multipart' | 'text' | 'binary' | 'events' | 'lines';

const LINES = /^application\/(?:x-)?(?:ndjson|jsonl|jsonlines|json-lines|(?:.+\+)?json-seq)$/;
const TEXT = /^text\/|^application\/(?:.+\+)?(?:x-)?(?:xml|yaml|jwt|jose|graphql|javascript|sql|toml)$/;
const PARAMETER = /;\s*([^\s;=]+)=(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g;
const EVENT_FIELDS = ['data', 'event', 'id', 'retry'];

/** A media type without its parameters, in lower case. */
export function essenceOf(mediaType: string): string {
  const end = mediaType.indexOf(';');
  return (end < 0 ? mediaType : mediaType.slice(0, end)).trim().toLowerCase();
}

/** One parameter of a media type, such as `charset`. */
export function mediaParameter(mediaType: string, name: string): string | undefined {
  for (const [, key, quoted, bare] of mediaType.matchAll(PARAMETER)) {
    // Only a quote is unescaped: clients send a Windows path with its backslashes as they are.
    if (key?.toLowerCase() === name) return quoted?.replaceAll('\\"', '"') ?? bare;
  }
  return undefined;
}

/** Whether an essence is JSON or ends in `+json`. */
export function isJson(essence: string): boolean {
  return essence.endsWith('/json') || essence.endsWith('+json');
}

/** How closely a range covers an essence: from 4, the same, to 1, anything; 0 if it does not. */
export function coverage(range: string, essence: string): number {
  if (range === essence) return 4;
  if (range === '*/*') return 1;
  const star = range.indexOf('/*');
  if (star < 0) return 0;
  const suffix = range.slice(star + 2);
  return essence.startsWith(range.slice(0, star + 1)) && essence.endsWith(suffix) ? (suffix ? 3 : 2) : 0;
}

/** The offer that covers a media type most closely. With no media type, the preferred one: the first JSON, else the first. */
export function closestTo<T>(
  offers: readonly T[],
  mediaType: string | undefined,
  typeOf: (offer: T) => string,
): T | undefined {
  if (mediaType === undefined) return offers.find((offer) => isJson(essenceOf(typeOf(offer)))) ?? offers[0];
  const closeness = offers.map((offer) => coverage(essenceOf(typeOf(offer)), essenceOf(mediaType)));
  const closest = offers.filter((_, index) => closeness[index] === Math.max(1, ...closeness));
  if (closest.length < 2) return closest[0];
  const fits = closest.map((offer) => parameterFit(typeOf(offer), mediaType));
  const best = closest[fits.indexOf(Math.max(0, ...fits))];
  // With no parameter to tell them apart by, the first is taken. With one that none of them has, none is.
  return best ?? closest[fits.indexOf(-1)];
}

/**
 * How well the parameters of an offer fit those of a media type: the number that are the same, or -1 if the media
 * type lacks one of them, or -2 if it gives one another value. A charset counts only where it is the same.
 */
export function parameterFit(offer: string, mediaType: string): number {
  let [same, lacking] = [0, false];
  for (const [, name = ''] of offer.matchAll(PARAMETER)) {
    const key = name.toLowerCase();
    const sent = mediaParameter(mediaType, key)?.toLowerCase();
    if (sent === mediaParameter(offer, key)?.toLowerCase()) same++;
    else if (key === 'charset' || key === 'boundary') continue;
    else if (sent === undefined) lacking = true;
    else return -2;
  }
  return lacking ? -1 : same;
}

/** Whether another entry of a `content` map differs from this one only by a parameter, other than the charset. */
export function hasSibling(content: readonly Media[], media: Media): boolean {
  const { mediaType: own } = media;
  return content.some(
    ({ mediaType: other }) =>
      essenceOf(other) === essenceOf(own) && (parameterFit(other, own) < 0 || parameterFit(own, other) < 0),
  );
}

/** The entry of a `content` map that is spelled like a media type, else the one that covers it most closely. */
export function mediaFor(content: readonly Media[], mediaType: string | undefined): Media | undefined {
  return (
    content.find((media) => media.mediaType === mediaType) ??
    closestTo(content, mediaType, (media) => media.mediaType)
  );
}

/** The kind of one entry of a `content` map. */
export function bodyKindOf(shapes: ShapeSource, media: Media): BodyKind {
  const essence = essenceOf(media.mediaType);
  if (essence === 'text/event-stream') return 'events';
  if (LINES.test(essence)) return 'lines';
  if (essence === 'multipart/form-data') return 'multipart';
  const outline = new Outline(shapes, shapes.of(media.schema));
  const isString = outline.has('string') && outline.types?.size === 1;
  // Fields could never fit such a schema, so its author means the text itself.
  if (essence === 'application/x-www-form-urlencoded') return isString ? 'text' : 'form';
  if (outline.binary) return 'binary';
  if (isJson(essence)) return 'json';
  if (TEXT.test(essence)) return 'text';
  // Many generators write `*/*` for a JSON body, so there the schema decides.
  if (!['*/*', 'application/*'].includes(essence) || !outline.types) return 'binary';
  return isString ? 'text' : 'json';
}

/**
 * The shape of a `text` body. XML, CSV and the like are not parsed, so a schema that
 * describes their structure cannot apply: the body is then any string.
 */
export function textShapeOf(shapes: ShapeSource, media: Media): Shape {
  const shape = shapes.of(media.schema);
  const outline = new Outline(shapes, shape);
  return !outline.types || outline.has('object') || outline.has('array') ? ANY_STRING : shape;
}

const ANY_STRING: Shape = { type: 'string' };

/** The shape of one item of a `lines` or `events` body: `itemSchema`, the items of an array, or `schema` itself. */
export function itemShapeOf(shapes: ShapeSource, media: Media): Shape {
  if (media.itemSchema !== undefined) return shapes.of(media.itemSchema);
  const outline = new Outline(shapes, shapes.of(media.schema));
  if (outline.binary) return true;
  if (!outline.has('array')) return outline.shape;
  const items = outline.parts.flatMap(({ items }): Shape[] => (items ? [items] : []));
  // Where there are no branches, all that is said of the items holds for each.
  return items.length > 1 && !hasBranches(outline) ? { allOf: items } : (items[0] ?? true);
}

/** Whether a value may take one of several branches. Which one a stream takes is not known while it passes. */
export function hasBranches({ parts }: Outline): boolean {
  return parts.some((part) => part.anyOf ?? part.oneOf ?? part.if);
}

/** How many items a stream of them must have. */
export function itemCountsOf(
  shapes: ShapeSource,
  schema: Schema | undefined,
): { least: number; most: number } {
  const outline = new Outline(shapes, shapes.of(schema));
  const parts = hasBranches(outline) ? [] : outline.parts;
  return {
    least: Math.max(0, ...parts.map((part) => part.minItems ?? 0)),
    most: Math.min(...parts.map((part) => part.maxItems ?? Infinity)),
  };
}

/** Whether the item shape of an `events` body describes the whole event, as in OpenAPI 3.2, or only its `data`. */
export function describesWholeEvent(shapes: ShapeSource, media: Media): boolean {
  if (media.itemSchema !== undefined) return true;
  const { names } = new Outline(shapes, itemShapeOf(shapes, media));
  return names.has('data') && [...names].every((name) => EVENT_FIELDS.includes(name));
}
