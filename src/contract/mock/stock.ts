import { isObject, valueAt, type Parameter } from '../../spec/index.js';
import { findKeys, isId, valueTree } from '../sequences/id-names.js';
import type { Samples } from '../samples/samples.js';
import { idCandidates } from './fresh-ids.js';
import type { ResponseBuilder } from './response-builder.js';
import { ValidatedValue, withoutBigints } from './validated-value.js';

/** What a list holds before anything is created. */
export interface Stock {
  /** The items of the sample. */
  first: unknown[];
  /** Made up, to give the list a useful length. */
  more: unknown[];
}

/** What is known of a list's items. */
export interface Items {
  keys: string[];
  idPaths: string[][];
  /** The path parameter of an item's own route. */
  parameter: Parameter | undefined;
  count: number;
}

// The ids below this are left to what clients create.
const FIRST_STEP = 100;

/** Whether a value can be sent in a path parameter. */
export function fitsPath({ validators: { request } }: Samples, parameter: Parameter, id: unknown): boolean {
  const forms = [withoutBigints(id), String(id), ...(/^\d+$/.test(String(id)) ? [Number(id)] : [])];
  return (
    isId(id) &&
    !/^\.{1,2}$/.test(String(id)) &&
    forms.some((form) => request.matches(request.shapes.of(parameter.schema), form))
  );
}

/** Fills a list with different items, whose ids their own route takes. A list that an example spells out stays as it is. */
export function stockOf(
  samples: Samples,
  builder: ResponseBuilder,
  given: unknown[],
  { keys, idPaths, parameter, count }: Items,
): Stock {
  const validators = samples.validators.response;
  const outline = (builder.body as ValidatedValue).outline.at(keys).item();
  if (builder.showsExample(keys) || !isObject(given[0])) return { first: given, more: [] };
  const taken = new Set<string>();
  const idKeys = findKeys(valueTree(given[0]), idPaths);
  const model = idKeys && valueAt(given[0], idKeys);
  const withId = (sample: unknown, step: number): unknown[] => {
    if (!idKeys) return [sample];
    const item = new ValidatedValue(validators, outline.shape, sample);
    const own = step === 0 ? [valueAt(sample, idKeys)] : [];
    for (const ids of [
      own,
      idCandidates(
        samples,
        parameter ?? ({ schema: true, object: {} } as Parameter),
        model,
        step || FIRST_STEP - 1,
      ),
    ]) {
      for (const id of ids) {
        if (
          !isId(id) ||
          taken.has(String(id)) ||
          (parameter && !fitsPath(samples, parameter, id)) ||
          !item.setScalar(idKeys, id)
        )
          continue;
        taken.add(String(id));
        return [item.value];
      }
    }
    return step === 0 ? [sample] : [];
  };
  const first = given.flatMap((sample) => withId(sample, 0));
  const seen = new Set(first.map((item) => JSON.stringify(item)));
  const others = samples
    .variedValues(validators, outline.shape, count - first.length)
    .flatMap((sample, at) => withId(sample, FIRST_STEP + at));
  return {
    first,
    more: others.filter((item) => !seen.has(JSON.stringify(item)) && seen.add(JSON.stringify(item))),
  };
}
