import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Samples } from '../../src/contract/index.js';
import { breakingChanges, witnessedChanges } from '../../src/diff/index.js';
import { forEachUndeclared } from '../../src/validate/index.js';

const SEED = Number(process.env.SEED ?? 20261224);
const RUNS = Number(process.env.RUNS ?? 140);
const self = { $ref: '#/components/schemas/It' };
const some = (keywords, always = {}) =>
  fc
    .subarray(Object.keys(keywords), { maxLength: Math.min(3, Object.keys(keywords).length) })
    .chain((keys) =>
      fc.record({ ...Object.fromEntries(keys.map((key) => [key, keywords[key]])), ...always }),
    );
const is = (...values) => fc.constantFrom(...values);
const small = is(0, 1, 2, 3);

// A world of few names and values, so that trying them all by chance finds a witness where there is one.
const { schema } = fc.letrec<any>((tie) => {
  const sub = tie('schema');
  const several = fc.array(sub, { minLength: 1, maxLength: 3 });
  const names = fc.subarray(['a', 'b', 'c']);
  const properties = fc.dictionary(is('a', 'b', 'c'), sub, { noNullPrototype: true, minKeys: 1 });
  const leaf = fc.oneof(
    some(
      { minLength: small, maxLength: small, pattern: is('^a', 'b$'), enum: is(['a'], ['a', 'ab']) },
      { type: is('string', ['string', 'null']) },
    ),
    some(
      {
        minimum: small,
        maximum: small,
        exclusiveMinimum: small,
        exclusiveMaximum: small,
        multipleOf: is(2, 0.5),
      },
      { type: is('integer', 'number') },
    ),
    is({}, { type: 'boolean' }, { const: 1 }, { const: 'a' }, { enum: [1, 'a', null] }, { minLength: 1 }),
  );
  const object = some(
    {
      required: names,
      additionalProperties: fc.oneof(is(false), sub),
      unevaluatedProperties: is(false),
      patternProperties: fc.record({ '^[cd]': sub }),
      propertyNames: is({ enum: ['a', 'b'] }, { pattern: '[bc]' }),
      dependentRequired: fc.record({ a: names }),
      dependentSchemas: fc.record({ b: fc.record({ required: names }) }),
      minProperties: small,
      maxProperties: small,
      oneOf: fc.array(fc.record({ required: names }), { minLength: 2, maxLength: 2 }),
    },
    { type: is('object'), properties },
  );
  const array = some(
    {
      items: sub,
      prefixItems: several,
      contains: sub,
      minItems: small,
      maxItems: small,
      uniqueItems: is(true),
      maxContains: is(1),
    },
    { type: is('array') },
  );
  const composed = fc.oneof(
    ...['allOf', 'anyOf', 'oneOf'].map((keyword) => fc.record({ [keyword]: several })),
    fc.record({ allOf: several, not: sub }),
    fc.record({ if: sub, then: sub, else: sub }),
    is({ type: 'array', items: self }, { type: 'object', properties: { a: self } }),
  );
  return {
    schema: fc.oneof({ maxDepth: 2, depthIdentifier: 'schema' }, leaf, object, object, array, composed),
  };
});
const { value } = fc.letrec<any>((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    is(null, true, -1, 0, 0.5, 1, 1.25, 2, 3, 4, '', 'a', 'b', 'ab', 'bab', 'abab'),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(is('a', 'b', 'c', 'd'), tie('value'), { noNullPrototype: true }),
  ),
}));
const VALUES = fc.sample(value, { seed: SEED, numRuns: 1500 });

function* placesIn(one): Generator<any> {
  if (typeof one !== 'object') return;
  yield one;
  for (const [key, sub] of Object.entries<any>(one)) {
    if (/^(?:\w+Of|prefixItems|\w*[pP]roperties|dependentSchemas)$/.test(key) && !/^(?:add|unev|m)/.test(key))
      for (const inner of Object.values(sub)) yield* placesIn(inner);
    else if (/^(?:items|contains|not|if|then|else|additionalProperties)$/.test(key)) yield* placesIn(sub);
  }
}

/** A schema with one keyword removed, or taken over from another schema, or with one branch or property less. */
function mutated([original, donor, [where, which, how]]) {
  const copy = JSON.parse(JSON.stringify(original));
  const pick = (list, number) => list[number % list.length];
  const place = pick([...placesIn(copy)], where);
  const key = pick(Object.keys(place), which);
  const given = pick(
    [...placesIn(donor)].flatMap(Object.entries).filter(([name]) => name !== '$ref'),
    which,
  );
  if (how % 3 === 0 && given) place[given[0]] = given[1];
  else if (how % 3 === 1 && Array.isArray(place[key]) && place[key].length > 1) place[key].pop();
  else if (how % 3 === 1 && key === 'properties') delete place[key][Object.keys(place[key])[0]];
  else if (typeof place[key] === 'number' && how % 2) place[key]++;
  else delete place[key];
  return copy;
}

const specOf = (It, flow, more = {}): any => {
  const content = { 'application/json': { schema: self } };
  const post = flow === 'in' ? { requestBody: { content } } : { responses: { 200: { content } } };
  return { format: 1, document: { paths: { '/a': { post } }, components: { schemas: { It, ...more } } } };
};
const ajv = new Ajv2020({ strict: false, validateSchema: false });
const oracleOf = (It) =>
  ajv.compile(JSON.parse(JSON.stringify({ components: { schemas: { It } }, ...self })));

it('never calls a pair safe for which a witness exists', { timeout: 600_000 }, () => {
  const counts = { safe: 0, witnessed: 0, unsafe: 0 };
  const inputs = fc.tuple(schema, schema, fc.tuple(fc.nat(99), fc.nat(99), fc.nat(99)));
  for (const input of fc.sample<any>(inputs, { seed: SEED, numRuns: RUNS })) {
    const [one, other] = [input[0], mutated(input)];
    if (JSON.stringify(one) === JSON.stringify(other)) continue;
    for (const [sent, accepted] of [
      [one, other],
      [other, one],
    ]) {
      const flow = (counts.safe + counts.unsafe) % 2 ? 'in' : 'out';
      const [sender, receiver] = [specOf(sent, flow), specOf(accepted, flow)];
      const changes = flow === 'in' ? witnessedChanges(sender, receiver) : witnessedChanges(receiver, sender);
      const samples = new Samples(sender);
      const [ours, theirs] = [samples.validators.request, new Samples(receiver).validators.request];
      const isWitness = (candidate) => ours.matches(self, candidate) && !theirs.matches(self, candidate);
      const pair = `${JSON.stringify(sent)}\nto ${JSON.stringify(accepted)}`;
      if (changes.length > 0) {
        counts.unsafe++;
        const { witness }: any = changes.find((change) => change.witness) ?? {};
        if (witness) counts.witnessed++;
        if (witness) expect(isWitness((witness.request ?? witness.response).body), pair).toBe(true);
        continue;
      }
      counts.safe++;
      // A sender keeps to the properties that its document declares.
      const isDeclared = (candidate) => {
        let clean = true;
        forEachUndeclared(
          ours,
          [ours.shapes.of(self)],
          candidate,
          () => (clean = false),
          () => (clean = false),
        );
        return clean;
      };
      const found = [...VALUES, ...samples.valuesOf(ours, self)].find(
        (candidate) => isWitness(candidate) && isDeclared(candidate),
      );
      const byAjv = found !== undefined && [oracleOf(sent)(found), oracleOf(accepted)(found)];
      expect(found, `${pair}\najv says ${byAjv}`).toBeUndefined();
    }
  }
  expect(counts.safe).toBeGreaterThan(RUNS / 3);
  expect(counts.witnessed).toBeGreaterThan(counts.unsafe / 3);
});

it('finds no change in a schema that is reordered, extracted and reworded', () => {
  for (const original of fc.sample<any>(schema, { seed: SEED, numRuns: RUNS })) {
    const copy = JSON.parse(JSON.stringify(original));
    const extracted = {};
    for (const [index, place] of [...placesIn(copy)].entries()) {
      for (const key of ['allOf', 'anyOf', 'oneOf', 'enum', 'required']) place[key]?.reverse();
      place.description = 'Reworded';
      if (index % 2 === 0) continue;
      extracted[`S${index}`] = { ...place };
      for (const key of Object.keys(place)) delete place[key];
      place.$ref = `#/components/schemas/S${index}`;
    }
    for (const flow of ['in', 'out'])
      expect(
        breakingChanges(specOf(original, flow), specOf(copy, flow, extracted)),
        JSON.stringify(original),
      ).toEqual([]);
  }
});
