import { closestTo, coverage, essenceOf, isJson } from '../../spec/media-type.js';
import { hasNoBody, responseFor, type OperationResponse } from '../../spec/operation.js';
import type { Exchange } from '../exchange.js';
import type { Awaitable, HandlerResponse } from '../handler.js';
import { headerOf, type HostResponse } from '../host.js';
import { HttpError } from '../http-error.js';
import { release } from '../web-stream.js';
import { negotiate } from './accept.js';
import { isRaw, mediaWriter, withCharset, type MediaWriter } from './body.js';
import { ContractViolation, type WriteOptions } from './contract-violation.js';
import { encodeHeaders, headersWriter } from './headers.js';

type Writer = (response: HandlerResponse, exchange: Exchange) => Awaitable<HostResponse>;

/** Makes the step that sets `accepted`, or throws 406 before the handler has done anything. */
export function acceptStep(
  responses: readonly OperationResponse[],
): ((exchange: Exchange) => void) | undefined {
  const successes = responses.filter(({ status }) => status < '4' && status !== '304');
  const answers = successes.length > 0 ? successes : responses.filter(({ status }) => status === 'default');
  const offers = jsonFirst(
    [...new Set(answers.flatMap(({ content }) => content.map(({ mediaType }) => essenceOf(mediaType))))],
    (one) => one,
  );
  if (offers.length === 0) return undefined;
  const mayBeEmpty = successes.length === 0 || successes.some(({ content }) => content.length === 0);
  // Clients repeat themselves, so the last answer is usually the next.
  let [lastAccept, lastOffer]: [string | undefined, string | undefined] = [undefined, offers[0]];
  return (exchange) => {
    const accept = headerOf(exchange.request, 'accept');
    if (accept !== lastAccept) [lastAccept, lastOffer] = [accept, negotiate(accept, offers)];
    if (lastOffer === undefined && !mayBeEmpty)
      throw new HttpError(406, `The response can only be ${offers.join(' or ')}`);
    exchange.accepted = lastOffer;
  };
}

/** Makes the step that checks a handler's response against the document and encodes it. */
export function responseStep(options: WriteOptions, responses: readonly OperationResponse[]): Writer {
  const writers = new Map<number, Writer>();
  const writerFor = (status: number): Writer => {
    if (!Number.isInteger(status) || status < 200 || status > 599) {
      throw new TypeError('A handler must return { status, body }, with a status from 200 to 599.');
    }
    const declared = responseFor(responses, status);
    const write = statusWriter(options, status, declared);
    const writer: Writer =
      declared || responses.length === 0
        ? write
        : (response, exchange) => {
            options.report(new ContractViolation(`The document has no status ${status} for this operation`));
            return write(response, exchange);
          };
    writers.set(status, writer);
    return writer;
  };
  return (response, exchange) => {
    try {
      return (writers.get(response?.status) ?? writerFor(response?.status))(response, exchange);
    } catch (error) {
      release(response?.body);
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

  const choose = (
    body: unknown,
    contentType: string | undefined,
    exchange: Exchange,
  ): MediaWriter | undefined => {
    if (contentType !== undefined) return closestTo(offers, contentType, ({ essence }) => essence);
    const suited = offers.length > 1 ? offers.filter((offer) => offer.suits(body)) : offers;
    if (suited.length <= 1) return suited[0] ?? offers[0];
    const best = negotiate(
      headerOf(exchange.request, 'accept'),
      suited.map(({ essence }) => essence),
    );
    return suited.find(({ essence }) => essence === best) ?? suited[0];
  };

  return (response, exchange) => {
    const { body } = response;
    const headers = exchange.withSetHeaders(headersOf.encode(response));
    const finish = (encoded: HostResponse['body']): HostResponse => {
      try {
        headersOf.check(headers);
      } catch (error) {
        release(encoded);
        throw error;
      }
      return { status, headers, body: encoded };
    };
    if (body === undefined || (body === null && offers.length === 0) || hasNoBody(status)) {
      if (body !== undefined && body !== null) violation(`A ${status} cannot have a body`);
      else if (needsBody && exchange.request.method !== 'HEAD')
        violation(`The status ${status} must have a body`);
      release(body);
      return finish(undefined);
    }

    const stated =
      response.contentType ?? (headers['content-type'] as string | undefined) ?? typeOfBlob(body, offers);
    let writer = choose(body, stated, exchange);
    if (!writer) {
      const what = offers.length === 0 ? 'body' : `media type ${JSON.stringify(stated)}`;
      if (declared) violation(`The document has no ${what} for the status ${status}`);
      writer = undocumented(options, body, stated);
    }
    if (stated !== undefined)
      encodeHeaders({ 'content-type': withCharset(stated, writer.kind) }, undefined, headers);
    else if (writer.contentType !== undefined) headers['content-type'] = writer.contentType;
    else throw new TypeError(`The response must say which contentType of ${writer.essence} it has.`);
    if (offers.length > 1) headers.vary = headers.vary ? `${headers.vary}, Accept` : 'Accept';

    const encoded = writer.write(body, headers);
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

/** The first JSON media type is the preferred one, as in the generated types. */
function jsonFirst<T>(offers: T[], essenceOfOffer: (offer: T) => string): T[] {
  const index = offers.findIndex((offer) => isJson(essenceOfOffer(offer)));
  return index > 0 ? [...offers.splice(index, 1), ...offers] : offers;
}
