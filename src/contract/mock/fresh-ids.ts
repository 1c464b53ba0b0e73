import type { Parameter } from '../../spec/index.js';
import { NoSample } from '../samples/no-sample.js';
import type { Samples } from '../samples/samples.js';

const TRIES = 12;

/**
 * Ids to try for the `count`th new resource: first those that look like the document's own,
 * then random ones from the parameter's schema. The caller checks each.
 */
export function* idCandidates(
  samples: Samples,
  parameter: Parameter,
  model: unknown,
  count: number,
): Generator<unknown> {
  const draw = (salt?: number): unknown => {
    try {
      return samples.response(parameter, salt === undefined ? {} : { random: true, salt });
    } catch (error) {
      if (error instanceof NoSample) return undefined;
      throw error;
    }
  };
  for (let step = count; step < count + TRIES; step++) yield* successors(model, step);
  const example = draw();
  for (let step = count; step < count + TRIES; step++) yield* [...successors(example, step), step];
  for (let step = 0; step < TRIES; step++) yield draw(count * TRIES + step);
}

/** Counting in the last digits, or in place of the last characters, keeps most formats, patterns and lengths. */
function successors(model: unknown, step: number): unknown[] {
  if (typeof model === 'number') return [Math.max(0, Math.trunc(model)) + step];
  if (typeof model !== 'string') return [];
  const digits = /\d{1,9}$/.exec(model)?.[0];
  const suffix = String(Number(digits ?? 0) + step).padStart(digits?.length ?? 0, '0');
  const letters = suffix.replace(/\d/g, (digit) => 'abcdefghij'.charAt(Number(digit)));
  const replaced = (tail: string): string => model.slice(0, -tail.length) + tail;
  return [
    digits === undefined ? `${model}-${step}` : model.slice(0, -digits.length) + suffix,
    replaced(suffix),
    model + suffix,
    replaced(letters),
    replaced(letters.toUpperCase()),
    model.replace('@', `${step}@`),
  ].filter((id) => id !== model);
}
