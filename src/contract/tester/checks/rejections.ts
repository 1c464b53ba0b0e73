import { isDeepStrictEqual } from 'node:util';
import {
  getOwn,
  isPlainObject,
  mediaFor,
  Outline,
  PARAMETER_GROUPS,
  parametersOf,
  pointerStep,
  requestBodyOf,
  valueAt,
} from '../../../spec/index.js';
import type { RequestValues } from '../../../wire/index.js';
import { DUPLICATE } from '../fresh.js';
import { withValue } from '../places.js';
import type { TestCase, ValidCall } from '../test-case.js';
import { succeeded } from '../call.js';

/** One place where two requests differ, and what the second has there. */
interface Change {
  keys: string[];
  value: unknown;
  outline: Outline;
}

const MOST_EXPERIMENTS = 30;

/**
 * A documented 400 or 422 for a valid request may be a business rule, such as a duplicate. It is a failure only
 * if one value that the document allows in so many words turns an accepted request into a refused one,
 * and the accepted one is then accepted again.
 */
export async function explainRejections(testCase: TestCase): Promise<void> {
  const rejected = testCase.valid.filter(
    ({ status }) => [400, 422].includes(status) && testCase.documents(status),
  );
  const accepted = testCase.valid.filter(succeeded);
  if (!rejected[0] || accepted.length === 0 || !testCase.wants('valid-request')) return;
  const tried = new Set<string>();
  let explained = false;
  for (const call of rejected) {
    const [nearest] = accepted
      .map((base) => ({ base, changes: changesBetween(testCase, base.sample, call.sample) }))
      .filter(({ base }) => base.sample.contentType === call.sample.contentType)
      .sort((a, b) => a.changes.length - b.changes.length);
    for (const change of nearest?.changes ?? []) {
      const promise = promiseOf(change, call.status);
      const location = change.keys.map(pointerStep).join('').slice(1);
      if (!nearest || !promise || tried.has(location + promise) || tried.size >= MOST_EXPERIMENTS) continue;
      const shown = await rejectionOf(testCase, nearest.base, change, call.status);
      if (shown || nearest.changes.length === 1) tried.add(location + promise);
      else tried.add(`${location}${promise}${tried.size}`);
      if (!shown) continue;
      explained = true;
      testCase.report(shown, {
        check: 'valid-request',
        expected: `${location} to be accepted ${promise}`,
        got: `${shown.status}, though the request succeeds with another value there`,
        cause: `refused ${testCase.operation.id} ${location}`,
      });
    }
  }
  if (explained) return;
  testCase.report(rejected[0], {
    check: 'valid-request',
    expected: 'a valid request to be accepted, unless a business rule forbids it',
    got: String(rejected[0].status),
    cause: `rule ${testCase.operation.id}`,
    warning: true,
  });
}

async function rejectionOf(
  testCase: TestCase,
  base: ValidCall,
  change: Change,
  status: number,
): Promise<ValidCall | undefined> {
  const sample = withValue(base.sample, change.keys, change.value) as RequestValues;
  if (!testCase.testRun.samples.accepts(testCase.operation, sample)) return undefined;
  const call = await testCase.sendValid(sample);
  if (call?.status !== status || DUPLICATE.test(testCase.excerptOf(call))) return undefined;
  if (testCase.testRun.fresh.repeats(call, change.keys)) return undefined;
  if (typeof change.value === 'number' && valueAt(call.values, change.keys) !== change.value)
    return undefined;
  // A value that was accepted before is refused as a duplicate, not for what it is.
  const wasAccepted = testCase.valid.some(
    (one) =>
      succeeded(one) &&
      !changesBetween(testCase, one.sample, sample).some(({ keys }) => `${keys}` === `${change.keys}`),
  );
  return !wasAccepted && succeeded(await testCase.sendValid(base.sample)) ? call : undefined;
}

/** How the document allows a value outright, if it does. A 422 may well be about a state or a combination. */
function promiseOf({ keys, value, outline }: Change, status: number): string | undefined {
  // The least id that there can be is seldom one that there is.
  if (/(?:^|[_-])ids?$|Ids?$|IDs?$/.test(keys.at(-1) ?? '')) return undefined;
  if (value === undefined) return status === 400 ? 'when it is left out, since it is optional' : undefined;
  const size = typeof value === 'string' ? [...value].length : Array.isArray(value) ? value.length : value;
  const bounds =
    typeof value === 'string'
      ? (['minLength', 'maxLength'] as const)
      : Array.isArray(value)
        ? (['minItems', 'maxItems'] as const)
        : (['minimum', 'maximum'] as const);
  for (const part of outline.parts) {
    const bound = bounds.find((keyword) => part[keyword] === size);
    if (bound) return `at its ${bound} of ${size}`;
    if (status === 400 && part.enum?.includes(value))
      return `as ${JSON.stringify(value)}, which its enum lists`;
  }
  if (!Array.isArray(value) || value.length !== 1) return undefined;
  const ofItem = promiseOf({ keys, value: value[0], outline: outline.item(0) }, status);
  return ofItem && `with an item ${ofItem}`;
}

function changesBetween({ testRun, operation }: TestCase, from: RequestValues, to: RequestValues): Change[] {
  const { shapes } = testRun.samples.validators.request;
  const changes: Change[] = [];
  const compare = (keys: string[], old: unknown, value: unknown, outline: Outline): void => {
    if (isPlainObject(old) && isPlainObject(value)) {
      for (const key of new Set([...Object.keys(old), ...Object.keys(value)]))
        compare([...keys, key], getOwn(old, key), getOwn(value, key), outline.property(key));
    } else if (Array.isArray(old) && Array.isArray(value) && old.length === value.length)
      value.forEach((item, index) =>
        compare([...keys, String(index)], old[index], item, outline.item(index)),
      );
    else if (!isDeepStrictEqual(old, value)) changes.push({ keys, value, outline });
  };
  for (const { in: location, key, schema } of parametersOf(testRun.document, operation)) {
    const group = PARAMETER_GROUPS[location];
    compare(
      [group, key],
      getOwn(from[group], key),
      getOwn(to[group], key),
      new Outline(shapes, shapes.of(schema)),
    );
  }
  const media = mediaFor(requestBodyOf(testRun.document, operation)?.content ?? [], to.contentType);
  if (media) compare(['body'], from.body, to.body, new Outline(shapes, shapes.of(media.schema)));
  return changes;
}
