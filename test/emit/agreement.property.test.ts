import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '../../src/contract/samples/random.js';
import { sampleOptionsFor } from '../../src/contract/samples/sample-options.js';
import { Samples } from '../../src/contract/samples/samples.js';
import { take } from '../../src/contract/samples/sequence.js';
import { ValueGenerator } from '../../src/contract/samples/value-generator.js';
import { arrayOf, integer, object, ref, string } from '../serve.js';
import { taking } from './agreement.js';
import { compile, projectFiles } from './compile.js';

const SEED = Number(process.env.SEED ?? 20261224);
const number = { type: 'number' };
const maybe = (value) => fc.constantFrom({}, value);

// Each construct is a function that adds the schemas it needs under a prefix, and gives the schema to use.
const { construct } = fc.letrec<any>((tie) => {
  const leaf = fc
    .constantFrom<object>(
      string,
      number,
      { type: 'boolean' },
      { enum: ['a', 'b'] },
      { type: ['string', 'null'] },
    )
    .map((schema) => () => schema);
  const inner = tie('construct');
  const part = fc.tuple(inner, fc.boolean(), maybe({ additionalProperties: false })).map(
    ([value, required, closed]: any) =>
      (add, at, name, more = {}) =>
        object(
          { [name]: value(add, at), ...more },
          { required: [...(required ? [name] : []), ...Object.keys(more)], ...closed },
        ),
  );
  const family = fc
    .record({
      parts: fc.tuple(part, part, part),
      tag: fc.constantFrom([string, 'x', 'y'], [integer, 1, 2], [{ type: 'boolean' }, true, false], [string]),
      flag: maybe({ readOnly: true }),
      use: fc.constantFrom('parent', 'children', 'listed', 'nested'),
    })
    .map(({ parts: [base, one, two], tag: [type, x, y], flag, use }: any) => (add, at) => {
      const mapping = x === undefined ? undefined : { [x]: `${at}X`, [y]: `${at}Y` };
      const discriminator = { propertyName: 'kind', mapping };
      const parent = add(at, { ...base(add, `${at}P`, 'p', { kind: { ...type, ...flag } }), discriminator });
      const oneOf = [
        add(`${at}X`, { allOf: [parent, one(add, `${at}Xp`, 'x')] }),
        add(`${at}Y`, { allOf: [parent, two(add, `${at}Yp`, 'y')] }),
      ];
      const own = { discriminator: { propertyName: 'kind' } };
      if (use === 'nested')
        return { oneOf: [add(`${at}U`, { oneOf: [oneOf[0]], ...own }), oneOf[1]], ...own };
      return use === 'parent' ? parent : { oneOf, ...(use === 'listed' && own) };
    });
  const inherited = fc.tuple(part, part).map(([a, b]) => (add, at) => ({
    allOf: [add(at, a(add, `${at}A`, 'a')), b(add, `${at}B`, 'b')],
  }));
  const narrowed = fc.tuple(part, fc.boolean()).map(([item, isList]) => (add, at) => {
    const wrap = (schema) => object({ data: isList ? arrayOf(schema) : schema });
    return { allOf: [add(at, wrap({ type: 'object' })), wrap(add(`${at}I`, item(add, `${at}Ip`, 'i')))] };
  });
  const list = inner.map((items: any) => (add, at) => arrayOf(items(add, at)));
  return { construct: fc.oneof({ maxDepth: 2 }, leaf, family, family, inherited, narrowed, list) };
});

/** The value with one thing in it left out or replaced. */
function* changed(value) {
  yield* [null, 'other', 7];
  if (typeof value !== 'object' || value === null) return;
  for (const key of Object.keys(value)) {
    const put = (item) => Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: item });
    if (!Array.isArray(value)) yield put(undefined);
    for (const item of changed(value[key])) yield put(item);
  }
}

it('what a handler gets compiles, and what compiles is not refused', async () => {
  const files = {};
  const counts = { fits: 0, misfits: 0 };
  for (const [index, make] of fc.sample<any>(construct, { seed: SEED, numRuns: 50 }).entries()) {
    const schemas: any = {};
    const add = (name, schema) => ((schemas[name] = schema), ref(name));
    schemas.It = object({ it: make(add, 'S') }, { required: ['it'] });
    const { spec, receive } = await taking(schemas);
    const generator = new ValueGenerator(new Samples(spec).validators.request);
    const lines = new Set<string>();
    for (let round = 0; round < 4; round++) {
      const options = sampleOptionsFor(round === 0 ? 'full' : 'random', new Random(SEED, index, round));
      const [valid] = take(generator.values([ref('It')], options), 1);
      expect(await receive(valid), JSON.stringify(schemas)).toEqual(valid);
      for (const value of [valid, ...take(changed(valid), 25)]) {
        const received = await receive(value);
        counts[received ? 'fits' : 'misfits']++;
        lines.add(`${received ? '' : '// @ts-expect-error\n'}take(${JSON.stringify(received ?? value)});`);
      }
    }
    Object.assign(files, projectFiles(`case/${index}`, spec), {
      [`case/${index}/claims.ts`]: `import type { XRequest } from './generated/index.js';
declare function take(body: XRequest['body']): void;\n${[...lines].join('\n')}`,
    });
  }
  expect(Math.min(counts.fits, counts.misfits)).toBeGreaterThan(300);
  expect(compile(files)('case/')).toEqual([]);
});
