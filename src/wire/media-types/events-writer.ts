import { describesWholeEvent, isObject, itemShapeOf, Outline, type Media } from '../../spec/index.js';
import type { ServerSentEvent } from '../message-values.js';
import { valueWriter } from '../values/value-writer.js';
import type { WriteOptions } from '../values/write-options.js';
import { toJson } from './json-writer.js';

const FIELDS = ['event', 'id', 'retry'] as const;

/** Makes the function that checks one server-sent event and writes it. */
export function eventWriter(options: WriteOptions, media: Media): (item: unknown) => string {
  const { shapes } = options.validators;
  const shape = itemShapeOf(shapes, media);
  const write = valueWriter(options, shape);
  const isWhole = describesWholeEvent(shapes, media);
  // On the wire `data` is text, and its `contentSchema` describes the JSON in that text.
  const outline = new Outline(shapes, shape);
  const data = isWhole ? outline.property('data') : outline;
  const dataIsText = !data.types || data.has('string');
  const contents = data.parts.map((part) => part.contentSchema).filter((one) => one !== undefined);
  const alwaysJson =
    contents.length > 0 && outline.parts.every((part) => !part.oneOf && !part.anyOf && !part.$choice);
  const writeData = (value: unknown): string => {
    const fitting =
      contents.length > 1 &&
      contents.find((one) => options.validators.matches(one, JSON.parse(toJson(value))));
    return valueWriter(options, fitting || (contents[0] ?? true))(value);
  };
  const asText = (given: unknown): string => {
    if (typeof given !== 'string') return writeData(given);
    if (alwaysJson && (options.validates || options.strips)) {
      const value = parsedOrText(given);
      const written = writeData(value);
      // The text stays as it is, with its large numbers, unless something was stripped.
      if (written !== toJson(value)) return written;
    } else if (
      !(globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN &&
      options.strips &&
      contents.length > 0 &&
      /^\s*[[{]/.test(given)
    )
      options.warn(
        'Under a union of events, `data` that is JSON text is neither checked nor stripped. Give its value.',
      );
    return given;
  };
  return (item) => {
    if (!isWhole) {
      const event = isEvent(item) ? item : { data: item };
      return frame({ ...event, data: textOf(write(alwaysJson ? asText(event.data) : event.data)) });
    }
    const event = { ...(isObject(item) ? item : { data: item }) };
    if (dataIsText && event.data !== undefined) event.data = asText(event.data);
    const sent = JSON.parse(write(event)) as ServerSentEvent;
    return frame({
      ...sent,
      data: typeof sent.data === 'object' || typeof sent.data === 'number' ? toJson(sent.data) : sent.data,
    });
  };
}

function isEvent(item: unknown): item is ServerSentEvent {
  return (
    isObject(item) &&
    'data' in item &&
    Object.keys(item).every((key) => key === 'data' || FIELDS.includes(key as 'id'))
  );
}

function textOf(json: string): string {
  return json.startsWith('"') ? (JSON.parse(json) as string) : json;
}

function parsedOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function frame(event: ServerSentEvent): string {
  let text = '';
  for (const field of FIELDS) {
    if (event[field] === undefined) continue;
    // A client ignores a `retry` that is not all digits.
    const value = String(field === 'retry' ? Math.round(event.retry as number) : event[field]);
    if (/[\r\n\0]/.test(value)) throw new TypeError(`The ${field} of an event must be one line.`);
    text += `${field}: ${value}\n`;
  }
  if (event.data !== undefined)
    for (const line of String(event.data).split(/\r\n|\r|\n/)) text += `data: ${line}\n`;
  return `${text}\n`;
}
