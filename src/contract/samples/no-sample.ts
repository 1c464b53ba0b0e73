import { pointerStep } from '../../spec/index.js';
import type { Search } from './sample-options.js';

/** Thrown where no valid value can be found. The message says where and why. */
export class NoSample extends Error {
  override readonly name = 'NoSample';
}

/** The error for a search that found nothing. */
export function nothingFor(what: string, { stuckAt, steps }: Search): NoSample {
  const where = stuckAt ? `the schema of ${stuckAt.map(pointerStep).join('')}` : 'its schema';
  const why = steps < 0 ? 'The search was given up.' : 'Its constraints may contradict each other.';
  return new NoSample(
    `No sample for ${what}: nothing was found that meets ${where}. ${why} If a valid value exists, add it as an example.`,
  );
}
