import {
  bodyKindOf,
  describesWholeEvent,
  essenceOf,
  isJson,
  isObject,
  itemShapeOf,
  mapValues,
  Outline,
  setOwn,
  textShapeOf,
  valueAt,
  type Media,
  type OperationResponse,
  type Parameter,
  type Shape,
  type ShapeSource,
  type Spec,
} from '../../spec/index.js';
import { isDateTime, toDate } from '../../validate/index.js';
import { decodeText } from '../media-types/charsets.js';
import { eventsOf } from '../media-types/events-reader.js';
import { parseJson, type Parsed } from '../media-types/json-reader.js';
import { jsonTextsOf } from '../media-types/lines-reader.js';
import type { Raw } from '../values/fields.js';
import { exactInteger, replaceAt } from '../values/value-reader.js';
import { RESPONSE_DEPTH, type TypedText } from './typed-text.js';

/** Turns responses into the values that their types promise. It trusts the server, and validates nothing. */
export class ResponseDecoder {
  readonly #outlines = new Map<Shape, Outline>();

  constructor(
    private readonly spec: Spec,
    private readonly shapes: ShapeSource,
    /** Without it, the text of a header or a body is taken for a string. */
    private readonly typed?: TypedText,
  ) {}

  /** All headers, the documented ones decoded by their schemas. */
  headers(response: Response, declared: OperationResponse | undefined): Record<string, unknown> {
    const headers: Record<string, unknown> = Object.fromEntries(response.headers);
    for (const header of declared?.headers ?? []) {
      const text = response.headers.get(header.key);
      if (text !== null && header.key !== 'set-cookie')
        setOwn(headers, header.key, this.#header(header, text));
    }
    return headers;
  }

  async body(response: Response, media: Media): Promise<unknown> {
    const { shapes } = this;
    const stream = (): ReadableStream<Uint8Array> => response.body ?? new Blob([]).stream();
    switch (bodyKindOf(shapes, media)) {
      case 'json':
        return this.#json(await textOf(response), shapes.of(media.schema));
      case 'text':
        return this.#text(await textOf(response), textShapeOf(shapes, media));
      case 'form':
      case 'multipart': {
        const form = await response.formData();
        const fields = [...new Set(form.keys())].map((name): [string, Raw] => {
          const values = form.getAll(name) as Raw[];
          return [name, values.length === 1 ? (values[0] as Raw) : values];
        });
        return this.#text(new Map(fields), shapes.of(media.schema));
      }
      case 'lines':
        return mapped(jsonTextsOf(stream(), essenceOf(media.mediaType)), (text) =>
          this.#json(text, itemShapeOf(shapes, media)),
        );
      case 'events': {
        const data = this.#eventData(media);
        return mapped(eventsOf(stream()), (event) =>
          event.data === undefined ? event : { ...event, data: data(event.data) },
        );
      }
      case 'binary':
        return response.blob();
    }
  }

  #eventData(media: Media): (text: string) => unknown {
    const item = this.#outline(itemShapeOf(this.shapes, media));
    const data = describesWholeEvent(this.shapes, media) ? item.property('data') : item;
    const contents = data.parts.map((part) => part.contentSchema).filter((one) => one !== undefined);
    const shape = contents.length > 0 ? { anyOf: contents } : data.shape;
    if (contents.length === 0 && (!data.types || data.has('string'))) return (text) => text;
    return (text) =>
      /^\s*(?:[-"[{\d]|true|false|null)/.test(text) || contents.length === 0 ? this.#json(text, shape) : text;
  }

  #header(header: Parameter, text: string): unknown {
    const shape = this.shapes.of(header.schema);
    if (header.media && isJson(essenceOf(header.media.mediaType))) return this.#json(text, shape);
    return this.#text(text, shape, header);
  }

  #json(text: string, shape: Shape): unknown {
    return this.#converted(parseJson(text, RESPONSE_DEPTH), this.#outline(shape));
  }

  #text(raw: Raw, shape: Shape, header?: Parameter): unknown {
    const coercion = this.typed?.(raw, this.#outline(shape), header) ?? { value: raw, wide: [], files: [] };
    const value = this.#converted(coercion, this.#outline(shape));
    return coercion.files.reduce((root, { keys, file }) => replaceAt(root, keys, file), value);
  }

  #converted({ value, wide }: Parsed, outline: Outline): unknown {
    const converts = this.spec.int64 === 'bigint' || this.spec.dateTime === 'date';
    let root = converts ? this.#convert(value, outline) : value;
    for (const number of wide) {
      const [held, exact] = [valueAt(root, number.keys), exactInteger(number)];
      if (typeof held === 'bigint') root = replaceAt(root, number.keys, exact ?? held);
      else if (exact !== undefined && exact !== BigInt(held as number) && outline.at(number.keys).integral) {
        throw new RangeError(
          'The response has an integer that a number cannot hold. Set "int64": "bigint" in scaffold.config.json.',
        );
      }
    }
    return root;
  }

  #convert(value: unknown, outline: Outline): unknown {
    if (Array.isArray(value)) return value.map((item, index) => this.#convert(item, outline.item(index)));
    if (isObject(value)) return mapValues(value, (item, key) => this.#convert(item, outline.property(key)));
    const has = (format: string): boolean => outline.parts.some((part) => part.format === format);
    if (Number.isInteger(value))
      return this.spec.int64 === 'bigint' && has('int64') ? BigInt(value as number) : value;
    const isDate =
      typeof value === 'string' && this.spec.dateTime === 'date' && has('date-time') && isDateTime(value);
    return isDate ? toDate(value) : value;
  }

  #outline(shape: Shape): Outline {
    if (!this.#outlines.has(shape)) this.#outlines.set(shape, new Outline(this.shapes, shape));
    return this.#outlines.get(shape) as Outline;
  }
}

async function* mapped<T>(items: AsyncIterable<T>, map: (item: T) => unknown): AsyncGenerator<unknown> {
  for await (const item of items) yield map(item);
}

/** `Response.text` takes every body for UTF-8. That is still the best guess for one that belies its label. */
async function textOf(response: Response): Promise<string> {
  const bytes = new Uint8Array(await response.arrayBuffer());
  try {
    return decodeText(bytes, response.headers.get('content-type') ?? '');
  } catch {
    return new TextDecoder().decode(bytes);
  }
}
