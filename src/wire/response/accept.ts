import {
  coverage,
  essenceOf,
  hasSibling,
  isJson,
  mediaParameter,
  parameterFit,
  type OperationResponse,
} from '../../spec/index.js';
import { HttpError } from '../http-error.js';

const MOST_RANGES = 64;

/** The offer that an `Accept` header likes best, the earlier of equals, or `undefined` if it takes none. Only an offer's own parameters count. */
export function negotiate(accept: string | undefined, offers: readonly string[]): string | undefined {
  if (!accept || accept === '*/*' || accept === offers[0]) return offers[0];
  const ranges = accept.split(',', MOST_RANGES).flatMap((entry) => {
    const range = essenceOf(entry);
    const quality = Number(mediaParameter(entry, 'q') ?? 1);
    return range.includes('/') || range === '*'
      ? [{ entry, range: range === '*' ? '*/*' : range, quality: quality >= 0 ? quality : 1 }]
      : [];
  });
  if (ranges.length === 0) return offers[0];

  let [best, highest, fittest]: [string | undefined, number, number] = [undefined, 0, 0];
  for (const whole of offers) {
    const offer = whole.includes(';') ? essenceOf(whole) : whole;
    // The most specific range that covers an offer sets its quality.
    let [quality, closest, fit] = [0, 0, 0];
    for (const entry of ranges) {
      const own = offer === whole ? 0 : parameterFit(whole, entry.entry);
      if (own === -2) continue;
      const covered =
        coverage(entry.range, offer) ||
        (coverage(offer, entry.range) || isFlavourOf(offer, entry.range) ? 0.5 : 0);
      const closeness = covered && covered + Math.max(own, 0);
      if (closeness > closest) [quality, closest, fit] = [entry.quality, closeness, Math.max(own, 0)];
    }
    if (quality > highest || (quality > 0 && quality === highest && fit > fittest))
      [best, highest, fittest] = [whole, quality, fit];
  }
  return best;
}

/** A client that reads JSON can read `application/hal+json`. */
function isFlavourOf(offer: string, range: string): boolean {
  return range === 'application/json' && offer.endsWith('+json');
}

/** Makes the function that picks a success's media type by `Accept`, or throws 406 before the handler has done anything. */
export function negotiatorOf(
  responses: readonly OperationResponse[],
): ((accept: string | undefined) => string | undefined) | undefined {
  const successes = responses.filter(({ status }) => status < '4' && status !== '304');
  const answers = successes.length > 0 ? successes : responses.filter(({ status }) => status === 'default');
  const offers = jsonFirst(
    [
      ...new Set(
        answers.flatMap(({ content }) =>
          content.map((media) => (hasSibling(content, media) ? media.mediaType : essenceOf(media.mediaType))),
        ),
      ),
    ],
    essenceOf,
  );
  if (offers.length === 0) return undefined;
  const mayBeEmpty = successes.length === 0 || successes.some(({ content }) => content.length === 0);
  // An offer keeps its parameters only where the client has asked for them.
  const pick = (accept: string | undefined): string | undefined => {
    const offer = negotiate(accept, offers);
    const isAsked =
      offer?.includes(';') && accept?.split(',', MOST_RANGES).some((entry) => parameterFit(offer, entry) > 0);
    return offer === undefined || isAsked ? offer : essenceOf(offer);
  };
  // Clients repeat themselves, so the last answer is usually the next.
  let [lastAccept, lastOffer]: [string | undefined, string | undefined] = [undefined, pick(undefined)];
  return (accept) => {
    if (accept !== lastAccept) [lastAccept, lastOffer] = [accept, pick(accept)];
    if (lastOffer === undefined && !mayBeEmpty)
      throw new HttpError(406, `The response can only be ${offers.join(' or ')}`);
    return lastOffer;
  };
}

/** The first JSON media type is the preferred one, as in the generated types. */
export function jsonFirst<T>(offers: T[], essenceOfOffer: (offer: T) => string): T[] {
  const index = offers.findIndex((offer) => isJson(essenceOfOffer(offer)));
  return index > 0 ? [...offers.splice(index, 1), ...offers] : offers;
}
