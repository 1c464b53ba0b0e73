import {
  essenceOf,
  itemCountsOf,
  itemShapeOf,
  Outline,
  textShapeOf,
  type BodyKind,
  type Media,
  type OpenApiDocument,
  type Shape,
  type ShapeSource,
} from '../../spec/index.js';
import { examplesIn, examplesOf, withoutHidden } from './examples.js';
import { Random } from './random.js';
import { sampleOptionsFor } from './sample-options.js';
import { take } from './sequence.js';
import type { ValueGenerator } from './value-generator.js';
import { xmlOf } from './xml.js';

// Any value will do, and an object is what a person expects.
const ANY_JSON: Shape = { properties: {} };

/** The shape of a whole body, as a value stands for it: a list for a stream of items, a text for bytes. */
export function bodyShapeOf(
  document: OpenApiDocument,
  generator: ValueGenerator,
  media: Media,
  kind: BodyKind,
): Shape {
  const { shapes } = generator;
  const shape = shapes.of(media.schema);
  switch (kind) {
    case 'json':
      return shape === true ? ANY_JSON : shape;
    case 'text': {
      const text = textShapeOf(shapes, media);
      const written = text === shape ? [] : documentsFor(document, generator, media);
      return { type: 'string', allOf: [text], ...(written.length > 0 && { enum: written }) };
    }
    case 'form':
    case 'multipart':
      return { type: 'object', allOf: [shape] };
    case 'lines':
      return streamShapeOf(shapes, media, itemShapeOf(shapes, media));
    default:
      return { type: 'string' };
  }
}

/** A stream as a list of `items`, with as many as its schema asks for. */
export function streamShapeOf(shapes: ShapeSource, media: Media, items: Shape): Shape {
  const { least, most } = itemCountsOf(shapes, media.schema);
  return {
    type: 'array',
    items,
    ...(least > 0 && { minItems: least }),
    ...(most < Infinity && { maxItems: most }),
  };
}

/** Our runtime takes any text as XML or YAML, but others parse it, so only texts of the right structure are sent. */
function documentsFor(document: OpenApiDocument, generator: ValueGenerator, media: Media): unknown[] {
  const [language] = /xml$|yaml$/.exec(essenceOf(media.mediaType)) ?? [];
  if (!language) return [];
  const shape = generator.shapes.of(media.schema);
  const outline = new Outline(generator.shapes, shape);
  const examples = [
    ...examplesOf(document, media).map(({ value }) => value),
    ...examplesIn(outline.parts.slice(0, 2)),
  ];
  const valid = examples
    .map((one) => withoutHidden(outline, one))
    .filter((one) => generator.fits([shape], one));
  const made = take(generator.values([shape], sampleOptionsFor('full', new Random(), { asText: true })), 1);
  const structured = [...valid.filter((one) => typeof one === 'object'), ...made];
  return [
    ...examples.filter((one) => typeof one === 'string'),
    // JSON is YAML too.
    ...structured.map((one) => (language === 'xml' ? xmlOf(outline, one) : JSON.stringify(one, null, 2))),
  ];
}
