import {
  closestTo,
  coverage,
  essenceOf,
  hasNoBody,
  hasSibling,
  parameterFit,
  responseFor,
  type OperationResponse,
} from '../../spec/index.js';
import type { HandlerResponse } from '../message-values.js';
import { headerOf, type Awaitable, type HostResponse, type RawRequest } from '../message.js';
import { ContractViolation, type WriteOptions } from '../values/write-options.js';
import { release } from '../web-stream.js';
import { jsonFirst, negotiate } from './accept.js';
import { mediaWriter, withCharset, type MediaWriter } from './body-writer.js';
import { isRaw, type Caller } from './bytes-writer.js';
import { dropStaleEncoding } from './content-encoding.js';
import { encodeHeaders, headersWriter } from './headers-writer.js';

/** What is known of a response before the handler gives it. */
export interface ResponseTarget extends Caller {
  readonly request: Pick<RawRequest, 'method' | 'headers'>;
  /** Adds the headers that were set ahead of the response. */
  withSetHeaders(headers: HostResponse['headers']): HostResponse['headers'];
}

type Writer = (response: HandlerResponse, target: ResponseTarget) => Awaitable<HostResponse>;

/** Makes the function that checks a handler's response against the document and encodes it. */
export function responseWriter(options: WriteOptions, responses: readonly OperationResponse[]): Writer {
  const writers = new Map<number, Writer>();
  const writerFor = (status: number): Writer => {
    const declared = responseFor(responses, status);
    const write = statusWriter(options, status, declared);
    const writer: Writer =
      declared || responses.length === 0
        ? write
        : (response, target) => {
            options.report(new ContractViolation(`The document has no status ${status} for this operation`));
            return write(response, target);
          };
    writers.set(status, writer);
    return writer;
  };
  return (response, target) => {
    try {
      return (writers.get(response.status) ?? writerFor(response.status))(response, target);
    } catch (error) {
      release(response.body);
      throw error;
    }
  };
}

function statusWriter(
  options: WriteOptions,
  status: number,
  declared: OperationResponse | undefined,
): Writer {
  const content = hasNoBody(status) ? [] : (declared?.content ?? []);
  const offers = jsonFirst(
    content.map((media) => mediaWriter(options, media)),
    ({ essence }) => essence,
  );
  const needsBody =
    content.length > 0 && content.every(({ schema, itemSchema }) => (schema ?? itemSchema) !== undefined);
  const headersOf = headersWriter(options, declared?.headers ?? []);
  const violation = (what: string): void => options.report(new ContractViolation(what));

  const siblings = new Set(
    content.filter((media) => hasSibling(content, media)).map(({ mediaType }) => mediaType),
  );
  const labelOf = ({ mediaType, essence }: MediaWriter): string =>
    siblings.has(mediaType) ? mediaType : essence;
  /** Whether a stated media type lacks the parameter that tells an offer from its siblings. */
  const leavesOpen = ({ mediaType }: MediaWriter, stated: string): boolean =>
    siblings.has(mediaType) && parameterFit(mediaType, stated) === -1;

  const choose = (
    body: unknown,
    contentType: string | undefined,
    target: ResponseTarget,
  ): MediaWriter | undefined => {
    const named =
      contentType === undefined ? undefined : closestTo(offers, contentType, ({ mediaType }) => mediaType);
    if (contentType !== undefined && (!named || !leavesOpen(named, contentType))) return named;
    let suited = named
      ? offers.filter(({ essence }) => essence === named.essence)
      : offers.length > 1
        ? offers.filter((offer) => offer.suits(body))
        : offers;
    if (siblings.size > 0) {
      const fitting = suited.filter((offer) => !siblings.has(offer.mediaType) || offer.fits(body));
      if (fitting.length > 0) suited = fitting;
    }
    if (suited.length <= 1) return suited[0] ?? offers[0];
    const best = negotiate(headerOf(target.request, 'accept'), suited.map(labelOf));
    return suited.find((offer) => labelOf(offer) === best) ?? suited[0];
  };

  return (response, target) => {
    const body = response.body instanceof ArrayBuffer ? new Uint8Array(response.body) : response.body;
    const headers = target.withSetHeaders(headersOf.encode(response));
    let isItems = false;
    const finish = (encoded: HostResponse['body']): HostResponse => {
      try {
        if (
          encoded !== undefined &&
          'content-encoding' in headers &&
          (typeof encoded === 'string' || !isRaw(body) || isItems)
        )
          dropStaleEncoding(headers, '');
        headersOf.check(headers);
      } catch (error) {
        release(encoded);
        throw error;
      }
      return { status, headers, body: encoded };
    };
    if (body === undefined || (body === null && offers.length === 0) || hasNoBody(status)) {
      if (body !== undefined && body !== null) violation(`A ${status} cannot have a body`);
      else if (needsBody && target.request.method !== 'HEAD')
        violation(`The status ${status} must have a body`);
      release(body);
      return finish(undefined);
    }

    const stated =
      response.contentType ?? (headers['content-type'] as string | undefined) ?? typeOfBlob(body, offers);
    let writer = choose(body, stated, target);
    if (!writer) {
      const what = offers.length === 0 ? 'body' : `media type ${JSON.stringify(stated)}`;
      if (declared) violation(`The document has no ${what} for the status ${status}`);
      writer = undocumented(options, body, stated);
    }
    isItems = writer.kind === 'lines' || writer.kind === 'events';
    if (stated !== undefined && !leavesOpen(writer, stated))
      encodeHeaders({ 'content-type': withCharset(stated, writer.kind, body) }, undefined, headers);
    else if (writer.contentType !== undefined)
      headers['content-type'] = withCharset(writer.contentType, writer.kind, body);
    else throw new TypeError(`The response must say which contentType of ${writer.essence} it has.`);
    if (offers.length > 1) headers.vary = headers.vary ? `${headers.vary}, Accept` : 'Accept';

    const encoded = writer.write(body, headers, target);
    return encoded instanceof Promise ? encoded.then(finish) : finish(encoded);
  };
}

/** A Blob's own type counts where the document allows it. */
function typeOfBlob(body: unknown, offers: readonly MediaWriter[]): string | undefined {
  if (!(body instanceof Blob) || body.type === '') return undefined;
  const allowed =
    offers.length === 0 || offers.some(({ essence }) => coverage(essence, essenceOf(body.type)) > 0);
  return allowed ? body.type : undefined;
}

function undocumented(options: WriteOptions, body: unknown, stated: string | undefined): MediaWriter {
  const guessed = isRaw(body)
    ? 'application/octet-stream'
    : typeof body === 'string'
      ? 'text/plain'
      : 'application/json';
  return mediaWriter({ ...options, validates: false }, { mediaType: stated ?? guessed });
}
