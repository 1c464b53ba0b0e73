import fc from 'fast-check';
import { expect, it } from 'vitest';
import { passesSection } from '../../src/emit/validators/passes.js';
import { Shapes } from '../../src/spec/index.js';
import { codeSource, passCodeOf, Passes, Validators } from '../../src/validate/index.js';
import { limitsOf } from '../../src/wire/limits.js';
import { Invalid, ValueReader } from '../../src/wire/values/value-reader.js';
import { valueWriter } from '../../src/wire/values/value-writer.js';
import { arrayOf, documentWith, integer, json, object, ref, string } from '../serve.js';

const RUNS = Number(process.env.RUNS ?? 250);
const NAMES = ['a', 'b', 'kind', '1', 'é"\u2028', 'constructor', '__proto__'];
const SCALARS = [
  null,
  true,
  0,
  -0,
  1,
  2,
  1.5,
  1e21,
  10,
  -99,
  2 ** 31 - 1,
  '',
  'a',
  'ab',
  'A',
  'B',
  '"\\\n',
  'é中\x7f',
  '😀',
  '\ud800',
  '2024-02-29',
];
const ODD = [
  undefined,
  NaN,
  1n,
  2n ** 60n,
  new Date(0),
  new Date(NaN),
  new Set([1]),
  new Map(),
  () => 1,
  { toJSON: () => 'a' },
  new (class {
    a = 1;
  })(),
];

const name = fc.constantFrom(...NAMES);
const small = fc.integer({ min: 0, max: 2 });
const scalar = fc.constantFrom(...SCALARS);
const type = fc.constantFrom('null', 'boolean', 'integer', 'number', 'string', 'array', 'object');
const merged = (parts, maxLength) =>
  fc.array(fc.oneof(...parts), { maxLength }).map((all) => Object.assign({}, ...all));
const { schema } = fc.letrec((tie) => {
  const sub = tie('schema');
  const list = fc.array(sub, { minLength: 1, maxLength: 2 });
  const bounds =
    'minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength minItems maxItems maxProperties';
  const leaves = [
    ...Array(6).fill(
      fc.record({ type: fc.oneof(type, fc.uniqueArray(type, { minLength: 1, maxLength: 2 })) }),
    ),
    ...bounds.split(' ').map((keyword) => fc.record({ [keyword]: small })),
    fc.record({ enum: fc.array(scalar, { minLength: 1, maxLength: 12 }) }),
    fc.record({ format: fc.constantFrom('date-time', 'date', 'int64', 'int32', 'binary', 'byte') }),
    fc.constantFrom(
      { pattern: '^a' },
      { multipleOf: 2 },
      { const: 'a' },
      { uniqueItems: true },
      { readOnly: true },
      { writeOnly: true },
    ),
    fc.constantFrom(ref('A'), ref('B'), ref('Pet')),
  ];
  const properties = fc.record({ properties: fc.dictionary(name, sub, { minKeys: 1, maxKeys: 3 }) });
  const branches = [
    ...Array(8).fill(properties),
    ...['allOf', 'anyOf', 'oneOf', 'prefixItems'].map((keyword) => fc.record({ [keyword]: list })),
    ...['items', 'items', 'additionalProperties', 'additionalProperties', 'not', 'unevaluatedProperties'].map(
      (keyword) => fc.record({ [keyword]: sub }),
    ),
    fc.record({ required: fc.uniqueArray(name, { minLength: 1, maxLength: 2 }) }),
    fc.record({ if: sub, then: sub }),
    sub.map((one) => ({ anyOf: [one, { type: 'null' }] })),
    fc.constant({ additionalProperties: false }),
  ];
  return {
    schema: fc.oneof({ maxDepth: 3 }, merged(leaves, 2), {
      weight: 3,
      arbitrary: merged([...leaves, ...branches], 3),
    }),
  };
});
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    { weight: 12, arbitrary: scalar },
    { weight: 1, arbitrary: fc.constantFrom(...ODD) },
    { weight: 3, arbitrary: fc.array(tie('value'), { maxLength: 2 }) },
    { weight: 12, arbitrary: fc.dictionary(name, tie('value'), { maxKeys: 3 }) },
    {
      weight: 2,
      arbitrary: fc.record(
        { kind: fc.constantFrom('A', 'B'), a: tie('value'), b: tie('value') },
        { requiredKeys: ['kind'] },
      ),
    },
  ),
}));

function sidesOf(root, schemas, direction, precompiles = false) {
  const document: any = documentWith(
    { responses: { 200: { description: '', ...json(root) } } },
    { components: { schemas } },
  );
  const passes =
    precompiles && new Function('source', `return {${passesSection(document)}}.passes`)({ document });
  const shapes = new Shapes(document, direction);
  const validators = new Validators(shapes, {
    ...code,
    mostErrors: 10,
    refuseHidden: direction === 'response',
  });
  const spec: any = { document, precompiled: passes && { passes } };
  return {
    shape: shapes.of(root),
    validators,
    passes: new Passes(validators, passCodeOf(spec, shapes)),
    limits: limitsOf(),
  };
}
const code = codeSource();

/** What the detailed path gives: the text, or the violation. */
function detailed({ shape, validators, limits }, one, validates = true, strips = true) {
  const report = (violation) => {
    throw violation;
  };
  try {
    return valueWriter(
      { validators, limits, validates, strips, bigints: false, report, warn() {}, onStreamError() {} },
      shape,
    )(one);
  } catch (error) {
    return error;
  }
}

/** Without the references that apply to the value itself. The parser refuses a loop of those. */
function grounded({ $ref, ...rest }) {
  for (const key of ['allOf', 'anyOf', 'oneOf']) if (rest[key]) rest[key] = rest[key].map(grounded);
  for (const key of ['not', 'if', 'then']) if (rest[key]) rest[key] = grounded(rest[key]);
  return rest;
}

const documents = fc
  .tuple(schema, schema.map(grounded), schema.map(grounded))
  .map(([root, A, B]) => [
    root,
    { A, B, Pet: { oneOf: [ref('A'), ref('B')], discriminator: { propertyName: 'kind' } } },
  ]);
const values = fc.array(value, { minLength: 25, maxLength: 25 });

it.each([false, true])(
  'writes what the detailed path writes, or leaves it to that: precompiled %s',
  (precompiles) => {
    const seen = { written: 0, stripped: 0 };
    fc.assert(
      fc.property(documents, values, ([root, schemas], all) => {
        const sides = sidesOf(root, schemas, 'response', precompiles);
        for (const [validates, strips] of [
          [true, true],
          [true, false],
          [false, true],
          [false, false],
        ]) {
          const write = sides.passes.writerOf(sides.shape, validates, strips);
          for (const one of all) {
            const text = write(one);
            if (text === undefined) continue;
            expect(text).toBe(detailed(sides, one, validates, strips));
            seen.written++;
            if (strips && text !== detailed(sides, one, false, false)) seen.stripped++;
          }
        }
      }),
      { seed: Number(process.env.SEED ?? 17) + Number(precompiles), numRuns: RUNS },
    );
    expect(seen.written).toBeGreaterThan(RUNS * 15);
    expect(seen.stripped).toBeGreaterThan(RUNS / 2);
  },
  600_000,
);

it('vouches only for requests that the detailed path takes whole', () => {
  let vouched = 0;
  fc.assert(
    fc.property(documents, values, ([root, schemas], all) => {
      const { passes, shape, ...options } = sidesOf(root, schemas, 'request');
      const reader = new ValueReader(
        { ...options, validates: true, undeclared: 'refuse', finisherOf: () => undefined },
        shape,
      );
      for (const one of all.map((item) =>
        JSON.parse(JSON.stringify(item, (_, part) => (typeof part === 'bigint' ? 1 : part)) ?? '0'),
      )) {
        if (!passes.checkOf(shape)(one)) continue;
        expect(reader.fromJson({ value: one, wide: [] })).not.toBeInstanceOf(Invalid);
        vouched++;
      }
    }),
    { seed: Number(process.env.SEED ?? 17), numRuns: RUNS },
  );
  expect(vouched).toBeGreaterThan(RUNS * 4);
}, 600_000);

const Cat = object({
  kind: string,
  born: { type: 'string', format: 'date-time' },
  secret: { ...string, writeOnly: true },
});
const usual = { Cat, Pet: { oneOf: [ref('Cat')], discriminator: { propertyName: 'kind' } } };
const cat = { kind: 'Cat', born: new Date(0), secret: 's', more: { a: [1] } };

it.each([
  ['a discriminator, a Date and what is hidden', arrayOf(ref('Pet')), [cat]],
  [
    'a nullable reference',
    object({ a: { anyOf: [ref('Cat'), { type: 'null' }] } }),
    { a: cat, b: undefined },
  ],
  ['a map and a bigint', { additionalProperties: { ...integer, format: 'int64' } }, { a: 1n, '"': 2 }],
  ['more than the buffer holds', arrayOf(ref('Cat')), Array(9000).fill({ kind: 'é中😀\n' })],
  ['a long text', arrayOf(string), ['a', 'é'.repeat(200_000), 'b']],
  ['many empty lists', arrayOf(arrayOf(string)), Array(70_000).fill([])],
])('takes the fast path for %s', (_, root, one) => {
  for (const precompiles of [false, true]) {
    const sides = sidesOf(root, usual, 'response', precompiles);
    expect(sides.passes.writerOf(sides.shape, true, true)(one) === detailed(sides, one)).toBe(true);
  }
});

it('leaves a cycle, and a polluted prototype, to the detailed path', () => {
  const sides = sidesOf(ref('A'), { A: object({ a: ref('A'), b: integer }) }, 'response');
  const write = sides.passes.writerOf(sides.shape, true, true);
  const loop: any = {};
  loop.a = loop;
  expect([write({}), write(loop)]).toEqual(['{}', undefined]);
  Object.assign(Object.prototype, { b: 1 });
  const polluted = write({});
  delete (Object.prototype as any).b;
  expect(polluted).toBeUndefined();
});

it('writes any number, text and name as JSON.stringify does', () => {
  const cents = fc.integer({ min: -1000, max: 2 ** 38 }).map((count) => count / 100);
  const number = fc.oneof(cents, fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }));
  const text = fc.string({ unit: 'binary' });
  fc.assert(
    fc.property(text, fc.array(fc.oneof(number, number, text), { minLength: 50 }), (key, items) => {
      const root = object({ [key]: arrayOf({ type: ['number', 'string'] }) });
      const { passes, shape } = sidesOf(root, {}, 'response');
      expect(passes.writerOf(shape, true, true)({ [key]: items })).toBe(JSON.stringify({ [key]: items }));
    }),
    { seed: 17, numRuns: RUNS },
  );
});
