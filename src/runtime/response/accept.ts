import { coverage, essenceOf, mediaParameter } from '../../spec/media-type.js';

const MOST_RANGES = 64;

/** The offer that an `Accept` header likes best, the earlier of equals, or `undefined` if it takes none. */
export function negotiate(accept: string | undefined, offers: readonly string[]): string | undefined {
  if (!accept || accept === '*/*' || accept === offers[0]) return offers[0];
  const ranges = accept.split(',', MOST_RANGES).flatMap((entry) => {
    const range = essenceOf(entry);
    const quality = Number(mediaParameter(entry, 'q') ?? 1);
    return range.includes('/') || range === '*'
      ? [{ range: range === '*' ? '*/*' : range, quality: quality >= 0 ? quality : 1 }]
      : [];
  });
  if (ranges.length === 0) return offers[0];

  let [best, highest]: [string | undefined, number] = [undefined, 0];
  for (const offer of offers) {
    // The most specific range that covers an offer sets its quality.
    let [quality, closest] = [0, 0];
    for (const entry of ranges) {
      const closeness =
        coverage(entry.range, offer) ||
        (coverage(offer, entry.range) || isFlavourOf(offer, entry.range) ? 0.5 : 0);
      if (closeness > closest) [quality, closest] = [entry.quality, closeness];
    }
    if (quality > highest) [best, highest] = [offer, quality];
  }
  return best;
}

/** A client that reads JSON can read `application/hal+json`. */
function isFlavourOf(offer: string, range: string): boolean {
  return range === 'application/json' && offer.endsWith('+json');
}
