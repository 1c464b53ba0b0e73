import { beforeAll, describe, expect, it } from 'vitest';
import { arrayOf, integer, object, ref, string } from '../serve.js';
import { taking } from './agreement.js';
import { claimsModule, compile, projectFiles } from './compile.js';

const all = (properties, more = {}) => object(properties, { required: Object.keys(properties), ...more });
const by = (propertyName, mapping?) => ({ discriminator: { propertyName, mapping } });
const heir = (parent, properties, more = {}) => ({ allOf: [ref(parent), all(properties, more)] });
const closed = { additionalProperties: false };
const vehicles = (mapping?, kind: object = string) => ({
  Vehicle: all({ kind }, by('kind', mapping)),
  Car: heir('Vehicle', { doors: integer }),
  Van: heir('Vehicle', { load: integer }),
});
const pets = { Cat: all({ kind: { const: 'cat' }, lives: integer }), Dog: all({ kind: { const: 'dog' } }) };
const page = all({ items: arrayOf({ type: 'object' }), total: integer });
const Book = all({ title: string });
const books = { type: 'object', properties: { items: arrayOf(ref('Book')) } };

// `fits` arrive whole and compile, `misfits` are refused and do not, and `reads` is an expression of `it` that is a number.
const CASES = {
  'a union of children, with the mapping on their parent': {
    schemas: { ...vehicles({ car: 'Car', van: 'Van' }), It: { oneOf: [ref('Car'), ref('Van')] } },
    fits: [{ kind: 'car', doors: 4 }],
    misfits: [
      { kind: 'van', doors: 4 },
      { kind: 'Car', doors: 4 },
    ],
    reads: "it.kind === 'car' ? it.doors : it.load",
  },
  'a union with a discriminator, and the mapping on the parent': {
    schemas: {
      ...vehicles({ car: 'Car', van: 'Van' }),
      It: { oneOf: [ref('Car'), ref('Van')], ...by('kind') },
    },
    fits: [{ kind: 'van', load: 1 }],
    reads: "it.kind === 'car' ? it.doors : it.load",
  },
  'a parent with no mapping': {
    schemas: { ...vehicles(), It: ref('Vehicle') },
    fits: [{ kind: 'Car', doors: 4 }, { kind: 'Vehicle' }],
    misfits: [{ kind: 'car', doors: 4 }, {}],
    reads: "it.kind === 'Car' ? it.doors : 0",
  },
  'a parent whose enum has values with no child': {
    schemas: { ...vehicles(undefined, { enum: ['Car', 'Van', 'Bike'] }), It: ref('Vehicle') },
    fits: [{ kind: 'Bike' }, { kind: 'Van', load: 1 }],
    misfits: [{ kind: 'Van' }],
  },
  'a parent whose discriminator is optional': {
    schemas: { ...vehicles(), Vehicle: object({ kind: string, n: integer }, by('kind')), It: ref('Vehicle') },
    fits: [{ n: 1 }],
    reads: "it.kind === 'Car' ? it.doors : 0",
  },
  'a child that names its own value': {
    schemas: {
      ...vehicles(),
      Car: { ...vehicles().Car, 'x-discriminator-value': 'car' },
      It: ref('Vehicle'),
    },
    fits: [{ kind: 'car', doors: 4 }],
  },
  'a child that is a parent too': {
    schemas: {
      ...vehicles({ car: 'Car', van: 'Van', taxi: 'Taxi' }),
      Car: { ...vehicles().Car, ...by('kind') },
      Taxi: heir('Car', { fare: integer }),
      It: ref('Vehicle'),
    },
    fits: [
      { kind: 'car', doors: 4 },
      { kind: 'taxi', doors: 4, fare: 1 },
    ],
    misfits: [{ kind: 'taxi', doors: 4 }],
    reads: "it.kind === 'taxi' ? it.fare + it.doors : 0",
  },
  'a union that lists a parent': {
    schemas: { ...vehicles(), ...pets, It: { oneOf: [ref('Vehicle'), ref('Dog')], ...by('kind') } },
    fits: [{ kind: 'Car', doors: 4 }, { kind: 'Vehicle' }, { kind: 'dog' }],
    reads: "it.kind === 'Car' ? it.doors : 0",
  },
  ...Object.fromEntries(
    [by('kind'), {}].map((inner) => [
      `a union within a union, ${JSON.stringify(inner)}`,
      {
        schemas: {
          ...pets,
          Pet: { oneOf: [ref('Cat'), ref('Dog')], ...inner },
          Fern: all({ kind: string }),
          It: { oneOf: [ref('Pet'), ref('Fern')], ...by('kind') },
        },
        fits: [{ kind: 'cat', lives: 9 }, { kind: 'Fern' }],
        misfits: [{ kind: 'Pet' }, { kind: 'cat' }],
        reads: "it.kind === 'cat' ? it.lives : 0",
      },
    ]),
  ),
  'a union within a union, by another property': {
    schemas: {
      Black: all({ kind: { const: 'cat' }, colour: { const: 'black' }, luck: integer }),
      White: all({ kind: { const: 'cat' }, colour: { const: 'white' } }),
      Dog: pets.Dog,
      It: { oneOf: [{ oneOf: [ref('Black'), ref('White')], ...by('colour') }, ref('Dog')], ...by('kind') },
    },
    fits: [{ kind: 'cat', colour: 'black', luck: 1 }, { kind: 'dog' }],
    reads: "it.kind === 'cat' && it.colour === 'black' ? it.luck : 0",
  },
  'an integer discriminator': {
    schemas: { ...vehicles({ 1: 'Car', 2: 'Van' }, integer), It: ref('Vehicle') },
    fits: [{ kind: 1, doors: 4 }],
    misfits: [{ kind: '1', doors: 4 }, { kind: 3 }],
    reads: 'it.kind === 1 ? it.doors : it.load',
  },
  'a boolean discriminator': {
    schemas: { ...vehicles({ true: 'Car', false: 'Van' }, { type: 'boolean' }), It: ref('Vehicle') },
    fits: [{ kind: false, load: 4 }],
    reads: 'it.kind ? it.doors : it.load',
  },
  'a string discriminator with digits': {
    schemas: { ...vehicles({ 1: 'Car', 2: 'Van' }), It: ref('Vehicle') },
    fits: [{ kind: '1', doors: 4 }],
    misfits: [{ kind: 1, doors: 4 }],
  },
  'a readOnly discriminator': {
    schemas: { ...vehicles({ car: 'Car', van: 'Van' }, { ...string, readOnly: true }), It: ref('Vehicle') },
    fits: [{ kind: 'car', doors: 4 }],
    misfits: [{ doors: 4 }],
    reads: "it.kind === 'car' ? it.doors : it.load",
  },
  'a page that is narrowed': {
    schemas: { Book, Page: page, It: { allOf: [ref('Page'), books] } },
    fits: [{ items: [{ title: 'a' }], total: 1 }],
    misfits: [{ items: [{}], total: 1 }, { total: 1 }],
    reads: 'it.items.map((book) => book.title.length)[0]',
  },
  'a page in an envelope': {
    schemas: {
      Book,
      Page: page,
      Envelope: all({ data: ref('Page') }),
      It: { allOf: [ref('Envelope'), object({ data: books })] },
    },
    fits: [{ data: { items: [{ title: 'a' }], total: 1 } }],
    reads: 'it.data.items.map((book) => book.title.length)[0] + it.data.total',
  },
  'a tree that is narrowed': {
    schemas: {
      Node: object({ all: arrayOf(ref('Node')) }),
      It: heir('Node', { n: integer, all: arrayOf(ref('It')) }),
    },
    fits: [{ n: 1, all: [{ n: 2, all: [] }] }],
    reads: 'it.all.map((one) => one.n)[0]',
  },
  'closed objects that inherit': {
    schemas: {
      Base: all({ id: string }, closed),
      Mid: heir('Base', { a: integer }, closed),
      It: heir('Mid', { b: integer }, closed),
    },
    fits: [{ id: '', a: 1, b: 2 }],
    misfits: [{ id: '', a: 1, b: 2, c: 3 }],
    warns: 'closed-inheritance',
  },
  'a closed parent that is also used alone': {
    schemas: {
      Base: all({ id: string }, closed),
      Mid: heir('Base', { a: integer }),
      It: all({ base: ref('Base') }),
    },
    fits: [{ base: { id: '' } }],
    misfits: [{ base: { id: '', a: 1 } }],
    warns: 'closed-inheritance',
  },
  'a closed parent that chooses a child': {
    schemas: {
      ...vehicles(),
      Vehicle: all({ kind: string }, { ...by('kind'), ...closed }),
      It: ref('Vehicle'),
    },
    fits: [{ kind: 'Car', doors: 4 }],
    misfits: [{ kind: 'Car', doors: 4, other: 1 }],
    warns: 'closed-inheritance',
  },
  'a closed list that picks from a parent': {
    schemas: {
      User: object({ name: string, role: string }),
      It: { allOf: [ref('User')], properties: { name: {} }, ...closed },
    },
    fits: [{ name: 'a' }],
    misfits: [{ role: 'admin' }],
  },
  'properties with no type': {
    schemas: { It: all({ a: { properties: { b: integer } }, list: { items: integer } }) },
    fits: [{ a: { b: 1 }, list: [1] }],
    misfits: [
      { a: 'text', list: [] },
      { a: null, list: [] },
      { a: {}, list: 1 },
    ],
  },
  'a branch with no type, and one that is nullable': {
    options: { openapi: '3.0.3' },
    schemas: {
      It: object({
        a: { anyOf: [{ properties: { b: integer } }, string] },
        c: { properties: { d: integer }, nullable: true },
      }),
    },
    fits: [{ a: 'text', c: null }],
  },
  'an enum that stands on a list': {
    schemas: { It: arrayOf(string, { enum: ['a', 'b'] }) },
    fits: [['a', 'b']],
    misfits: [['c']],
    warns: 'repaired-value',
  },
};

describe('types and runtime agree', () => {
  const apis = new Map();
  let errorsUnder;
  beforeAll(async () => {
    const files = {};
    for (const [index, [name, one]] of Object.entries<any>(CASES).entries()) {
      const api = await taking(one.schemas, one.options);
      apis.set(name, { ...api, folder: `case-${index}/` });
      const source = (values = []) => ({ "XRequest['body']": values.map((value) => JSON.stringify(value)) });
      Object.assign(files, projectFiles(`case-${index}`, api.spec), {
        [`case-${index}/claims.ts`]: `${claimsModule({ fits: source(one.fits), misfits: source(one.misfits) })}
export const read = (it: Fit0): number => ${one.reads ?? 'Number(it)'};`,
      });
    }
    errorsUnder = compile(files);
  });

  it.each(Object.entries<any>(CASES))('on %s', async (name, { fits, misfits = [], warns }) => {
    const { receive, warnings, folder } = apis.get(name);
    for (const value of fits) expect(await receive(value)).toEqual(value);
    for (const value of misfits) expect(await receive(value), JSON.stringify(value)).toBeUndefined();
    expect([...new Set(warnings.map(({ code }) => code))]).toEqual(warns ? [warns] : []);
    expect(errorsUnder(folder)).toEqual([]);
  });
});

it.each([
  [{ type: 'number', enum: ['draft'] }, 'none of its listed values has the type number'],
  [{ allOf: [string, integer] }, 'the type string and the type integer'],
  [{ allOf: [{ enum: ['a'] }, { const: 'b' }] }, 'no value in common'],
  [{ enum: [] }, 'is empty'],
  [{ ...string, minLength: 3, maxLength: 2 }, '"minLength" is above'],
  [{ allOf: [all({ a: { type: 'object' } }), all({ a: arrayOf(string) })] }, 'the property "a"'],
  [{ allOf: [all({ a: all({ b: string }) }), all({ a: all({ b: integer }) })] }, '"a", in the property "b"'],
  [{ allOf: [arrayOf(string), arrayOf(integer)] }, 'the items'],
  [{ type: 'object', oneOf: [string, integer] }, 'every branch'],
  [object({ a: string }, { required: ['other'], ...closed }), 'it requires "other"'],
  [{ oneOf: [ref('Cat'), ref('Dog')], ...by('kind', { CAT: 'Cat' }) }, 'the branch for "CAT"'],
  [
    object({ a: string }, { oneOf: [all({ b: string }, closed), all({ c: string }, closed)] }),
    'the property "a"',
  ],
  [{ allOf: [object({ name: string }), { required: ['nmae'] }] }, 'leaves "name" optional'],
])('%j gets one warning, with its place', async (It, text) => {
  const { warnings } = await taking({ ...pets, It, User: { allOf: [ref('It')] } });
  expect(warnings.filter(({ code }) => code !== 'closed-inheritance')).toMatchObject([
    { pointer: '/components/schemas/It', message: expect.stringContaining(text) },
  ]);
});
