import {
  isPlainObject,
  mediaFor,
  Outline,
  pointerStep,
  requestBodyOf,
  responseFor,
  Shapes,
} from '../../../spec/index.js';
import type { Call } from '../call.js';
import { jsonOf } from '../conformance.js';
import type { Fault } from '../result.js';
import type { TestCase } from '../test-case.js';
import type { TestRun } from '../test-run.js';

const unhidden = new WeakMap<TestRun, Shapes>();

/** `writeOnly` values of a request, or of one that made what it names, that came back where the response's own schema does not speak of them. */
export function echoedSecrets({ testRun, operation, responses }: TestCase, call: Call): Fault[] {
  const declared = responseFor(responses, call.status)?.content ?? [];
  const received = mediaFor(declared, call.reply.headers['content-type']);
  if (!received || call.status >= 300) return [];
  const shapes = unhidden.get(testRun) ?? new Shapes(testRun.document, 'both');
  unhidden.set(testRun, shapes);
  const secrets = [call, ...call.mentions.map(({ instance }) => instance.creation)]
    .flatMap(({ operation, values }) => {
      const sent = mediaFor(requestBodyOf(testRun.document, operation)?.content ?? [], values.contentType);
      return sent ? [...membersOf(values.body, new Outline(shapes, shapes.of(sent.schema)))] : [];
    })
    .filter(
      ({ key, value, owner }) =>
        typeof value === 'string' && value !== '' && owner.property(key).parts.some(isWriteOnly),
    );
  if (secrets.length === 0) return [];
  for (const { key, value, owner, pointer } of membersOf(
    jsonOf(call.reply),
    new Outline(shapes, shapes.of(received.schema)),
  )) {
    if (owner.names.has(key) || !secrets.some((one) => one.key === key && one.value === value)) continue;
    const [expected, got] = ['no writeOnly value in an answer', `body${pointer} is what a request sent`];
    return [{ check: 'write-only', expected, got, cause: `echo ${operation.id} ${key}` }];
  }
  return [];
}

function isWriteOnly(shape: object): boolean {
  return 'writeOnly' in shape && shape.writeOnly === true;
}

function* membersOf(
  value: unknown,
  owner: Outline,
  above = '',
): Generator<{ key: string; value: unknown; owner: Outline; pointer: string }> {
  if (Array.isArray(value))
    for (const [index, item] of value.entries())
      yield* membersOf(item, owner.item(index), `${above}/${index}`);
  else if (isPlainObject(value)) {
    for (const [key, item] of Object.entries(value)) {
      const pointer = above + pointerStep(key);
      yield { key, value: item, owner, pointer };
      if (typeof item === 'object') yield* membersOf(item, owner.property(key), pointer);
    }
  }
}
