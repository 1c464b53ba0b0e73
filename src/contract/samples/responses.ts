import {
  bodyKindOf,
  describesWholeEvent,
  essenceOf,
  itemShapeOf,
  Outline,
  type BodyKind,
  type Media,
  type OpenApiDocument,
  type Parameter,
  type Shape,
} from '../../spec/index.js';
import { writeText } from '../../wire/index.js';
import { bodyShapeOf, streamShapeOf } from './body-shape.js';
import { examplesOf, kindsOf, withoutHidden } from './examples.js';
import { fileOf, typeWithin, withFiles } from './files.js';
import { NoSample, nothingFor } from './no-sample.js';
import { Random } from './random.js';
import { HEADER_TEXT } from './round-trip.js';
import { sampleOptionsFor, type SampleOptions } from './sample-options.js';
import { first, take } from './sequence.js';
import type { ValueGenerator } from './value-generator.js';
import { xmlOf } from './xml.js';

/** Which sample of a response is wanted. */
export interface ResponseOptions {
  /** The name of one of the document's examples. */
  example?: string;
  /** Whether to skip the examples. */
  random?: boolean;
  /** Tells apart random samples of one schema. */
  salt?: string | number;
}

/** A valid value for a response's body or header. Throws `NoSample`. */
export function responseSample(
  document: OpenApiDocument,
  generator: ValueGenerator,
  seed: number,
  of: Media | Parameter,
  options: ResponseOptions,
): unknown {
  const { shapes } = generator;
  const [media, header] = 'mediaType' in of ? [of as Media] : [undefined, of];
  const kind = media && bodyKindOf(shapes, media);
  const what = media ? `the ${media.mediaType} response` : `the header ${header?.name}`;
  const shape = media && kind ? responseShapeOf(document, generator, media, kind) : shapes.of(of.schema);
  const outline = new Outline(shapes, shape);
  const travels = (value: unknown): boolean =>
    !header ||
    header.media !== undefined ||
    (value !== null && HEADER_TEXT.test(writeText(value, header, String)));
  const finished = (value: unknown): unknown => {
    if (media && kind === 'binary') return fileOf(value as string, typeWithin(media.mediaType));
    return media && kind === 'multipart' ? withFiles(media, outline, value) : value;
  };

  const examples = examplesOf(document, of);
  const { example: name } = options;
  const wanted =
    name === undefined ? (options.random ? [] : examples) : examples.filter((one) => one.name === name);
  for (const example of wanted) {
    const interpretations = kindsOf(example.value);
    // An example of XML may be given as the value that it stands for.
    if (
      media &&
      kind === 'text' &&
      typeof example.value === 'object' &&
      essenceOf(media.mediaType).endsWith('xml')
    ) {
      const structure = new Outline(shapes, shapes.of(media.schema));
      interpretations.push(xmlOf(structure, withoutHidden(structure, example.value)));
    }
    const streamed =
      kind === 'lines' || kind === 'events'
        ? interpretations.flatMap((one) => itemsIn(one, kind))
        : interpretations;
    const value = streamed
      .map((one) => withoutHidden(outline, one))
      .find((one) => generator.fits([shape], one) && travels(one));
    if (value !== undefined) return finished(value);
  }
  if (name !== undefined) {
    const [fault] =
      (wanted[0] && generator.validators.validatorOf(shape)(withoutHidden(outline, wanted[0].value))) ?? [];
    const names = examples.flatMap((one) => one.name ?? []).join(', ');
    throw new NoSample(
      wanted[0]
        ? `The example ${name} of ${what} is not valid: ${fault?.pointer || 'it'} ${fault?.message ?? 'cannot be sent'}.`
        : `There is no example named ${name} for ${what}. ${names ? `There are: ${names}.` : 'It has no named examples.'}`,
    );
  }

  const random = new Random(seed, what, options.salt);
  const common: Partial<SampleOptions> = { name: header?.name, asText: kind !== 'json' };
  const attempts = [
    options.random
      ? sampleOptionsFor('random', random, common)
      : sampleOptionsFor('full', random, { ...common, examples: 'everywhere' }),
    sampleOptionsFor('least', random, common),
  ];
  for (const sampleOptions of attempts) {
    const value = first(take(generator.values([shape], sampleOptions), 20), travels);
    if (value !== undefined) return finished(value);
  }
  throw nothingFor(what, (attempts[1] as SampleOptions).search);
}

function responseShapeOf(
  document: OpenApiDocument,
  generator: ValueGenerator,
  media: Media,
  kind: BodyKind,
): Shape {
  const { shapes } = generator;
  if (kind !== 'events') return bodyShapeOf(document, generator, media, kind);
  const item = itemShapeOf(shapes, media);
  return streamShapeOf(
    shapes,
    media,
    describesWholeEvent(shapes, media) ? { type: 'object', allOf: [item] } : item,
  );
}

/** The example of a stream may be its items, one item, or its text. */
function itemsIn(example: unknown, kind: BodyKind): unknown[] {
  if (typeof example !== 'string') return [example, [example]];
  const lines = example.replaceAll('\x1e', '').split(/\r?\n/);
  const framed = kind === 'events' && lines.some((line) => line.startsWith('data:'));
  const texts = framed
    ? lines.filter((line) => line.startsWith('data:')).map((line) => line.slice(5).trim())
    : lines;
  return [texts.filter(Boolean).map((text) => kindsOf(text).at(-1))];
}
