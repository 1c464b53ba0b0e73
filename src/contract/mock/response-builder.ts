import { bodyKindOf, essenceOf, mediaFor, valueAt, type BodyKind, type Media } from '../../spec/index.js';
import { headerOf, type HandlerResponse, type RawRequest } from '../../wire/index.js';
import { NoSample } from '../samples/no-sample.js';
import type { Samples } from '../samples/samples.js';
import type { Choice } from './choice.js';
import { fitsHeader, sampleHeaders } from './headers.js';
import { ValidatedValue } from './validated-value.js';

type Draw = Parameters<Samples['response']>[1];

const ITEM_TRIES = 12;
const REDIRECTS = [301, 302, 303, 307, 308];
const IN_RANGE = ['text/plain', 'image/png', 'audio/mpeg', 'video/mp4', 'multipart/mixed', 'font/woff2'];

/** A sample answer, which can be changed for as long as it stays valid. */
export class ResponseBuilder {
  readonly status: number;
  /** The body, where it is made of JSON values. */
  readonly body: ValidatedValue | undefined;
  readonly #media: Media | undefined;
  readonly #sample: unknown;
  readonly #contentType: string | undefined;
  readonly #headers: Record<string, unknown>;

  constructor(
    private readonly samples: Samples,
    private readonly choice: Choice,
    request: RawRequest,
    draw: Draw = {},
  ) {
    this.status = choice.status;
    this.#headers = sampleHeaders(samples, choice.declared?.headers ?? []);
    if (REDIRECTS.includes(this.status) && this.#headers.location === undefined)
      this.setHeader('location', '/');
    const found = firstSample(samples, choice.offers, draw);
    if (!found) return;
    const validators = samples.validators.response;
    const kind = bodyKindOf(validators.shapes, found.media);
    this.#media = found.media;
    this.#sample = found.value;
    this.#contentType = contentTypeOf(found.media, choice.declared?.content ?? [], kind, request);
    if (kind === 'json' || kind === 'form') {
      this.body = new ValidatedValue(validators, validators.shapes.of(found.media.schema), found.value);
    }
  }

  /** An item for the array under some keys, where the body has none. */
  sampleItem(keys: string[]): unknown {
    for (let salt = 0; this.#media && salt < ITEM_TRIES; salt++) {
      const item = valueAt(this.samples.response(this.#media, { random: true, salt }), [...keys, 0]);
      if (item !== undefined) return item;
    }
    return undefined;
  }

  /** Whether the document spells out the whole of the value under some keys. */
  showsExample(keys: string[]): boolean {
    const outlines = [[], keys].flatMap((path) => this.body?.outline.at(path) ?? []);
    const holders = [this.#media ?? {}, ...outlines.flatMap(({ parts }) => parts)] as {
      example?: unknown;
      examples?: object;
    }[];
    return holders.some(({ example, examples }) => (example ?? examples) !== undefined);
  }

  /** Whether the response documents a header. */
  declares(key: string): boolean {
    return this.choice.declared?.headers.some((header) => header.key === key) ?? false;
  }

  /** Sets a header, unless the value does not fit it. */
  setHeader(key: string, value: unknown): boolean {
    const header = this.choice.declared?.headers.find((one) => one.key === key);
    if (header && !fitsHeader(this.samples, header, value)) return false;
    this.#headers[key] = value;
    return true;
  }

  /** Sets each documented header for which there is a value. */
  setDeclared(valueOf: (key: string) => unknown): void {
    for (const { key } of this.choice.declared?.headers ?? []) {
      const value = valueOf(key);
      if (value !== undefined && !this.setHeader(key, value)) this.setHeader(key, String(value));
    }
  }

  /** The answer as it stands. */
  build(): HandlerResponse {
    const body = this.body ? this.body.value : this.#sample;
    return { status: this.status, headers: this.#headers, contentType: this.#contentType, body };
  }
}

function firstSample(
  samples: Samples,
  offers: Media[],
  draw: Draw,
): { media: Media; value: unknown } | undefined {
  let failure: NoSample | undefined;
  for (const media of offers) {
    try {
      return { media, value: samples.response(media, draw) };
    } catch (error) {
      if (!(error instanceof NoSample)) throw error;
      failure ??= error;
    }
  }
  if (failure) throw failure;
  return undefined;
}

/** A range such as `image/*` must be narrowed: to what the client named, or to a common type in it. */
function contentTypeOf(media: Media, content: Media[], kind: BodyKind, request: RawRequest): string {
  const { mediaType } = media;
  const range = essenceOf(mediaType);
  if (!range.includes('*')) return /^[ -~]+$/.test(mediaType) ? mediaType : range;
  const named = (headerOf(request, 'accept') ?? '').split(',').map(essenceOf);
  const usual = { json: ['application/json'], text: ['text/plain'] }[kind as string] ?? [
    'application/octet-stream',
  ];
  const candidates = [...usual, ...named.filter((one) => /^[\w.+-]+\/[\w.+-]+$/.test(one)), ...IN_RANGE];
  // A type that has an entry of its own would be held to that entry's schema.
  return candidates.find((one) => mediaFor(content, one) === media) ?? range.replaceAll('*', 'example');
}
