import {
  bodyKindOf,
  describesWholeEvent,
  essenceOf,
  isJson,
  itemShapeOf,
  Outline,
  textShapeOf,
  type Media,
  type Shape,
} from '../../spec/index.js';
import type { Finding } from '../../validate/index.js';
import {
  decodeText,
  eventsOf,
  Invalid,
  jsonTextsOf,
  parseJson,
  ValueReader,
  type Raw,
  type ReadOptions,
  type ServerSentEvent,
} from '../../wire/index.js';
import type { Reply } from './reply.js';

/** Where a body does not fit its media type's schema. Gives `undefined` if too little of it was read to say. */
export async function bodyFindings(
  readOptions: ReadOptions,
  media: Media,
  reply: Reply,
): Promise<Finding[] | undefined> {
  const { shapes } = readOptions.validators;
  const type = reply.headers['content-type'] ?? '';
  const kind = bodyKindOf(shapes, media);
  const shape = shapes.of(media.schema);
  if (kind === 'lines' || kind === 'events') return itemFindings(readOptions, media, reply, kind);
  // A range such as `*/*` promises JSON only where JSON was sent.
  const isRange = media.mediaType.includes('*');
  if (kind === 'binary' || (kind === 'json' && isRange && !isJson(essenceOf(type)))) return [];
  if (reply.dropped) return kind === 'text' ? [] : undefined;
  try {
    if (kind === 'json') return inJson(readOptions, shape, decodeText(reply.bytes, type));
    if (kind === 'text')
      return inText(readOptions, textShapeOf(shapes, media), decodeText(reply.bytes, type));
    const form = await new Response(reply.bytes, { headers: { 'content-type': type } }).formData();
    const fields = [...new Set(form.keys())].map((name): [string, Raw] => {
      const values = form.getAll(name) as Raw[];
      return [name, values.length === 1 ? (values[0] as Raw) : values];
    });
    return inText(readOptions, shape, new Map(fields));
  } catch (error) {
    return [{ pointer: '', message: `cannot be read as ${essenceOf(type)}: ${(error as Error).message}` }];
  }
}

async function itemFindings(
  readOptions: ReadOptions,
  media: Media,
  { bytes, dropped }: Reply,
  kind: 'lines' | 'events',
): Promise<Finding[]> {
  const essence = essenceOf(media.mediaType);
  const shape = itemShapeOf(readOptions.validators.shapes, media);
  // Where reading stopped, the last item is only partly there.
  const end = dropped ? bytes.lastIndexOf(essence.endsWith('json-seq') ? 0x1e : 0x0a) + 1 : bytes.length;
  const stream = new Blob([bytes.subarray(0, end)]).stream();
  let index = 0;
  for await (const item of kind === 'lines' ? jsonTextsOf(stream, essence) : eventsOf(stream)) {
    const findings =
      typeof item === 'string' ? inJson(readOptions, shape, item) : inEvent(readOptions, media, item);
    if (findings.length > 0) return under(`/${index}`, findings);
    index++;
  }
  return [];
}

function inEvent(readOptions: ReadOptions, media: Media, event: Partial<ServerSentEvent<string>>): Finding[] {
  const { validators } = readOptions;
  const shape = itemShapeOf(validators.shapes, media);
  const { data } = event;
  // With no data, an event only sets `retry` or `id`, and no listener sees it.
  if (data === undefined) return [];
  const whole = describesWholeEvent(validators.shapes, media);
  const check = (value: unknown): Finding[] =>
    validators.validatorOf(shape)(whole ? { ...event, data: value } : value) ?? [];
  const asText = check(data);
  const parsed = parsedOf(readOptions, data);
  if (asText.length > 0) return parsed ? check(parsed.value) : asText;
  const outline = new Outline(validators.shapes, shape);
  if (!whole || outline.parts.some((part) => part.oneOf || part.anyOf || part.$choice || part.if)) return [];
  const contents = outline
    .property('data')
    .parts.map((part) => part.contentSchema)
    .filter((one) => one !== undefined);
  return contents.length > 0 ? under('/data', inJson(readOptions, { anyOf: contents }, data)) : [];
}

function inJson(readOptions: ReadOptions, shape: Shape, text: string): Finding[] {
  const parsed = parsedOf(readOptions, text);
  if (!parsed) return [{ pointer: '', message: text === '' ? 'is empty' : 'is not valid JSON' }];
  return readOptions.validators.validatorOf(shape)(parsed.value) ?? [];
}

function inText(readOptions: ReadOptions, shape: Shape, raw: Raw): Finding[] {
  const value = new ValueReader(readOptions, shape).fromText(raw, typeof raw !== 'string');
  return value instanceof Invalid ? value.findings : [];
}

function parsedOf({ limits }: ReadOptions, text: string): { value: unknown } | undefined {
  try {
    return parseJson(text, limits);
  } catch {
    return undefined;
  }
}

function under(prefix: string, findings: Finding[]): Finding[] {
  return findings.map(({ pointer, message }) => ({ pointer: prefix + pointer, message }));
}
