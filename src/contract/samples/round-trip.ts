import type { Router } from '../../runtime/index.js';
import {
  bodyKindOf,
  coverage,
  essenceOf,
  getOwn,
  itemShapeOf,
  mediaFor,
  pointerStep,
  requestBodyOf,
  schemesOf,
  textShapeOf,
  type Media,
  type OpenApiDocument,
  type Operation,
  type RequestBody,
} from '../../spec/index.js';
import {
  addField,
  encodeForm,
  encodeRequest,
  formReader,
  holdsFile,
  HttpError,
  Invalid,
  Malformed,
  parametersReader,
  parseCookies,
  parseFields,
  parseJson,
  ValueReader,
  type DecodedRequest,
  type ReadOptions,
  type RequestValues,
  type ValueError,
  type WireRequest,
} from '../../wire/index.js';
import { ownParameters } from './request-inputs.js';

/** What the runtime makes of a request. */
export interface ReceivedRequest {
  values: RequestValues;
  errors: ValueError[];
}

/** Text that a header carries unchanged through any client and server. */
export const HEADER_TEXT = /^(?:[!-~](?:[ -~]*[!-~])?)?$/;

// Servers commonly refuse a longer request line or header, whatever the document says.
const LONGEST_HEAD = 7000;

/** Encodes the requests of one operation as the client does, and reads them back as the runtime does. */
export class RoundTrip {
  readonly #body: RequestBody | undefined;
  readonly #readParameters: ReturnType<typeof parametersReader>;
  readonly #readers = new Map<Media, (sent: string, value: unknown) => unknown>();

  constructor(
    private readonly document: OpenApiDocument,
    private readonly readOptions: ReadOptions,
    private readonly router: Router<Operation>,
    private readonly operation: Operation,
  ) {
    this.#body = requestBodyOf(document, operation);
    this.#readParameters = parametersReader(readOptions, {
      path: operation.path,
      parameters: ownParameters(document, operation),
      credentials: schemesOf(document, operation.security),
      decodeOnly: [],
      refuseUndeclaredQuery: false,
      refuseUndeclaredHeaders: false,
    });
  }

  /**
   * Gives `undefined` for a request that cannot be sent, is past a limit, or would reach another operation.
   * With `amongRivals`, one whose template matches the same requests does not count as another.
   */
  run(values: RequestValues, amongRivals = false): ReceivedRequest | undefined {
    const { document, readOptions, operation } = this;
    let request: WireRequest;
    try {
      request = encodeRequest(document, readOptions.validators.shapes, operation, values, true);
    } catch (error) {
      if (error instanceof TypeError || error instanceof URIError) return undefined;
      throw error;
    }
    const headers = Object.values(request.headers);
    if (!headers.every((text) => HEADER_TEXT.test(text))) return undefined;
    if (request.target.length + headers.join().length > LONGEST_HEAD) return undefined;
    const [path = '', queryText = ''] = request.target.split(/\?(.*)/s);
    const match = this.router.find(operation.method, path);
    if (!match?.route) return undefined;
    if (!(amongRivals ? match.rivals : [match.route]).some((one) => one.path === operation.path))
      return undefined;

    const received: ReceivedRequest = {
      values: { path: {}, query: {}, headers: {}, cookies: {} },
      errors: [],
    };
    try {
      const source = {
        request,
        pathValues: match.values,
        queryText,
        queryFields: parseFields(queryText, readOptions.limits, 'query'),
        cookieFields: parseCookies(request.headers.cookie),
      };
      this.#readParameters(source, received.values as DecodedRequest, received.errors);
      const body = this.#readBody(request, values.body);
      if (body instanceof Invalid)
        received.errors.push(...body.findings.map((one) => ({ in: 'body' as const, ...one })));
      else received.values.body = body;
    } catch (error) {
      if (error instanceof HttpError) return undefined;
      throw error;
    }
    return received;
  }

  #readBody({ body, headers }: WireRequest, value: unknown): unknown {
    if (!this.#body) return undefined;
    const { required, content } = this.#body;
    if (body === undefined || (body === '' && !required))
      return required ? Invalid.because('is required') : undefined;
    if (typeof body === 'string' && new TextEncoder().encode(body).length > this.readOptions.limits.bodyBytes)
      throw new HttpError(413);
    const media = mediaFor(content, headers['content-type']) as Media;
    let read = this.#readers.get(media);
    if (!read) this.#readers.set(media, (read = readerOf(this.readOptions, media)));
    try {
      return read(body as string, value);
    } catch (error) {
      if (error instanceof Malformed) return Invalid.because(error.message);
      throw error;
    }
  }
}

/** The runtime reads bodies asynchronously, so its readers of values are put together again here. */
function readerOf(readOptions: ReadOptions, media: Media): (sent: string, value: unknown) => unknown {
  const { limits, validators } = readOptions;
  const { shapes } = validators;
  switch (bodyKindOf(shapes, media)) {
    case 'json': {
      const values = new ValueReader(readOptions, shapes.of(media.schema));
      return (sent) => values.fromJson(parseJson(sent, limits));
    }
    case 'text': {
      const values = new ValueReader(readOptions, textShapeOf(shapes, media));
      return (sent) => values.fromText(sent);
    }
    case 'form': {
      const read = formReader(readOptions, media);
      return (sent) => read(parseFields(sent, limits, 'form'));
    }
    case 'multipart':
      return multipartReaderOf(readOptions, media);
    case 'lines': {
      const values = new ValueReader(readOptions, { type: 'array', items: itemShapeOf(shapes, media) });
      return (_, value) =>
        Array.isArray(value) ? values.fromJson(parseJson(JSON.stringify(value), limits)) : value;
    }
    default:
      return (_, value) => value;
  }
}

/** A `Blob` cannot be read at once, so the text fields go as a form does, and the files are put beside them. */
function multipartReaderOf(
  readOptions: ReadOptions,
  media: Media,
): (sent: string, value: unknown) => unknown {
  const read = formReader(readOptions, media);
  const flattened = (name: string, value: unknown): [string, unknown][] => {
    if (value instanceof Blob || !holdsFile(value)) return [[name, value]];
    const flat = Array.isArray(value) && value.every((one) => one instanceof Blob);
    return Object.entries(value as object).flatMap(([key, one]) =>
      flattened(flat ? name : `${name}[${key}]`, one),
    );
  };
  return (_, value) => {
    const parts = Object.entries(value ?? {}).flatMap(([name, one]) => flattened(name, one));
    const texts = Object.fromEntries(parts.filter(([, one]) => !(one instanceof Blob)));
    const fields = parseFields(encodeForm(media, texts), readOptions.limits, 'form');
    for (const [name, file] of parts) {
      if (!(file instanceof Blob)) continue;
      const types = getOwn(media.encoding, name)?.contentType?.split(',').map(essenceOf);
      const suits = (type: string): boolean =>
        type === 'application/octet-stream' || coverage(type, essenceOf(file.type)) > 0;
      if (types && file.type !== '' && !types.some(suits))
        return new Invalid([
          { pointer: pointerStep(name), message: `must have the media type ${types.join(' or ')}` },
        ]);
      addField(fields, name, file instanceof File ? file : new File([file], 'blob'));
    }
    return read(fields);
  };
}

/** Whether a value arrived as it was sent. Text does not tell `5` from `'5'`. */
export function isIntact(sent: unknown, arrived: unknown): boolean {
  if (sent instanceof Blob) return arrived instanceof Blob;
  if (typeof sent !== 'object' || sent === null)
    return arrived !== undefined && String(sent) === String(arrived);
  if (typeof arrived !== 'object' || arrived === null || Array.isArray(sent) !== Array.isArray(arrived))
    return false;
  const members = Object.entries(sent);
  return (
    members.length === Object.keys(arrived).length &&
    members.every(([key, one]) => isIntact(one, getOwn(arrived as Record<string, unknown>, key)))
  );
}
