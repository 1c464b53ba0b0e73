import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createCompiler } from '../../src/validate/compiler.js';
import { findingsOf } from '../../src/validate/failure.js';
import { interpret } from '../../src/validate/interpreter.js';

const name = fc.constantFrom('a', 'b', 'c/~', 'ab');
const small = fc.integer({ min: 0, max: 3 });
const scalar = fc.oneof(small, fc.constantFrom(null, true, 1.5, '', 'ab', '😀😀'));
const type = fc.constantFrom('null', 'boolean', 'integer', 'number', 'string', 'array', 'object');
const bounds =
  'minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength minItems maxItems minProperties maxProperties'.split(
    ' ',
  );

const { schema, value } = fc.letrec((tie) => {
  const list = fc.array(tie('schema'), { minLength: 1, maxLength: 2 });
  const leaves = [
    ...Array(4).fill(
      fc.record({ type: fc.oneof(type, fc.uniqueArray(type, { minLength: 1, maxLength: 2 })) }),
    ),
    ...bounds.map((keyword) => fc.record({ [keyword]: small })),
    fc.record({ const: scalar }),
    fc.record({ enum: fc.array(scalar, { minLength: 1, maxLength: 3 }) }),
    fc.record({ required: fc.uniqueArray(name, { minLength: 1 }) }),
    fc.constantFrom({ pattern: '^a' }, { check: [0] }),
  ];
  const branches = [
    ...['prefixItems', 'allOf'].map((keyword) => fc.record({ [keyword]: list })),
    ...['items', 'additionalProperties'].map((keyword) => fc.record({ [keyword]: tie('schema') })),
    fc.record({ properties: fc.dictionary(name, tie('schema'), { minKeys: 1, maxKeys: 2 }) }),
    fc.record({ patternProperties: fc.record({ '^a': tie('schema') }) }),
  ];
  const merged = (parts) =>
    fc.array(fc.oneof(...parts), { maxLength: 5 }).map((all) => Object.assign({}, ...all));
  return {
    schema: fc.oneof({ maxDepth: 3 }, fc.oneof(fc.boolean(), merged(leaves)), {
      weight: 4,
      arbitrary: merged([...leaves, ...branches, ...branches, ...branches]),
    }),
    value: fc.oneof(
      { maxDepth: 3 },
      scalar,
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(name, tie('value'), { maxKeys: 3 }),
    ),
  };
});

it('finds what ajv finds, in the same order', () => {
  const compile = createCompiler();
  const callbacks = { checks: [(one) => (one === 1 ? 'is one' : undefined)], enough: () => false };
  const findings = (code, one) => (code.call(callbacks, one) ? undefined : findingsOf(code.errors, 100));
  let invalid = 0;
  fc.assert(
    fc.property(schema, fc.array(value, { minLength: 10 }), (lowered: any, values) => {
      const [compiled, interpreted] = [compile(lowered), interpret(lowered)];
      for (const one of values) {
        const expected = findings(compiled, one);
        if (expected) invalid++;
        expect(findings(interpreted, one)).toEqual(expected);
      }
    }),
    { seed: 1, numRuns: 1500 },
  );
  expect(invalid).toBeGreaterThan(3000);
});

it('stops in a long list once enough is known', () => {
  const code = interpret({ items: { type: 'string', stop: true } });
  code.call({ checks: [], enough: (faults) => faults >= 3 }, Array(1000).fill(1));
  expect(code.errors).toHaveLength(3);
});
