import type { StandardSchemaV1 } from '@standard-schema/spec';
import { kindOf, pointerStep } from '../spec/index.js';
import { standardResult, type Finding } from '../validate/index.js';

/** What a Standard Schema makes of a value, or what is wrong with it. */
export type Verdict = { value: unknown; findings?: undefined } | { findings: Finding[] };

/** Asks a Standard Schema. Throws on an answer that is neither a yes nor a no. */
export async function verdictOf(schema: StandardSchemaV1, value: unknown): Promise<Verdict> {
  const result = await standardResult(schema, value);
  if (!result?.issues && !('value' in Object(result)))
    throw new TypeError(
      `A Standard Schema gave ${kindOf(result)}, where it must give { value } or { issues }.`,
    );
  if (!result.issues) return { value: result.value };
  const findings = Array.from(result.issues, ({ path = [], message }) => ({
    pointer: Array.from(path, (step) => pointerStep(String(typeof step === 'object' ? step.key : step))).join(
      '',
    ),
    message,
  }));
  return { findings: findings.length > 0 ? findings : [{ pointer: '', message: 'is not valid' }] };
}

/** The items of a stream, each passed through a check as it comes. */
export async function* checkedItems<T>(
  items: AsyncIterable<T>,
  check: (item: T, index: number) => Promise<unknown>,
): AsyncGenerator<unknown> {
  let index = 0;
  for await (const item of items) yield await check(item, index++);
}
