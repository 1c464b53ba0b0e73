import { ref, type Claims } from './compile.js';

const string = { type: 'string' };
const integer = { type: 'integer' };
const object = (properties: object, required: string[] = [], more = {}) => ({
  type: 'object',
  properties,
  required,
  ...more,
});
const int64 = { type: 'integer', format: 'int64' };
const dateTime = { type: 'string', format: 'date-time' };
const account = object(
  { id: { ...integer, readOnly: true }, name: string, password: { ...string, writeOnly: true } },
  ['id', 'name', 'password'],
);

/** Schemas, and the values that their types must take and refuse. */
export const SCHEMA_CASES: Record<string, Claims & { schemas: object; choices?: object }> = {
  'recursion through arrays, maps and properties': {
    schemas: {
      Tree: { anyOf: [string, { type: 'array', items: ref('Tree') }, { additionalProperties: ref('Tree') }] },
      Link: object({ next: { anyOf: [ref('Link'), { type: 'null' }] } }, ['next']),
    },
    fits: { Tree: ["{ a: ['b', { c: [] }] }"], Link: ['{ next: { next: null } }'] },
    misfits: { Tree: ['[1]'], Link: ['{ next: {} }'] },
  },
  'aliases that reach themselves': {
    schemas: {
      A: { anyOf: [ref('B'), string] },
      B: { anyOf: [ref('A'), integer] },
      C: { allOf: [ref('C'), object({ a: string })] },
    },
    fits: { A: ["'a'", '1'], B: ["'a'", '1'], C: ["{ a: 'a' }"] },
    misfits: { A: ['true'], C: ['{ a: 1 }'] },
  },
  'maps beside named properties': {
    schemas: {
      Row: object({ id: integer, at: object({ x: integer }) }, ['id'], { additionalProperties: string }),
      Patterned: { type: 'object', patternProperties: { '^x-': integer }, additionalProperties: false },
      Loose: { type: 'object', patternProperties: { '^x-': integer } },
    },
    fits: { Row: ["{ id: 1, at: { x: 1 }, more: 'a' }"], Patterned: ["{ 'x-a': 1 }"], Loose: ["{ b: 'b' }"] },
    misfits: { Row: ["{ id: 'a' }", '{ id: 1, more: true }'], Patterned: ["{ 'x-a': 'a' }"] },
  },
  'free-form and empty objects': {
    schemas: {
      Free: { type: 'object' },
      Keyed: { type: 'object', required: ['id'] },
      None: { type: 'object', additionalProperties: false },
      Anything: {},
    },
    fits: { Free: ['{ a: 1 }'], Keyed: ['{ id: null, b: 2 }'], None: ['{}'], Anything: ['1', 'null'] },
    misfits: { Free: ['1'], Keyed: ['{ b: 2 }'], None: ['{ a: 1 }'] },
  },
  'branches that only add required': {
    schemas: {
      Base: object({ a: integer, b: object({ c: string }) }),
      Full: { allOf: [ref('Base'), { required: ['a', 'b'] }] },
      Either: object({ a: integer, b: string }, [], { anyOf: [{ required: ['a'] }, { required: ['b'] }] }),
    },
    fits: { Full: ["{ a: 1, b: { c: 'c' } }"], Either: ['{ a: 1 }', "{ a: 1, b: 'b' }"] },
    misfits: {
      Full: ['{ a: 1 }', '{ a: 1, b: { c: 1 } }', '{ a: 1, b: {}, typo: 1 }'],
      "Full['a']": ['undefined'],
      "Full['b']": ['undefined'],
      Either: ['{}', "{ a: 'a' }"],
    },
  },
  'null beside parts that state no type': {
    schemas: {
      Typeless: { properties: { a: integer } },
      Maybe: { type: ['object', 'null'], allOf: [ref('Typeless')] },
      Never: { type: ['object', 'null'], allOf: [object({ a: integer })] },
    },
    fits: { Maybe: ['null', '{ a: 1 }'] },
    misfits: { Maybe: ["{ a: 'a' }"], Never: ['null'] },
  },
  'enums and constants of every type': {
    schemas: {
      Mixed: { enum: ['a', -1.5, true, null, [1], { b: 'c' }] },
      Typed: { type: 'string', enum: ['a', 1] },
      Nothing: { const: null },
      Odd: { enum: ["it's", '"', '\\"', '\u2028', '`${a}`'] },
    },
    fits: {
      Mixed: ["'a'", '-1.5', 'true', 'null', '[1]', "{ b: 'c' }"],
      Nothing: ['null'],
      Odd: ['"it\'s"', `'"'`, `'\\\\"'`, "'\\u2028'"],
    },
    misfits: { Mixed: ['false', '[2]', "{ b: 'd' }"], Typed: ['1'], Nothing: ['1'] },
  },
  'tuples and nested arrays': {
    schemas: {
      Pair: {
        type: 'array',
        prefixItems: [string, { type: ['integer', 'null'] }],
        minItems: 1,
        items: false,
      },
      Pairs: { type: 'array', items: { type: 'array', prefixItems: [string], minItems: 1, items: integer } },
      Grid: { type: 'array', items: { type: ['array'], items: { type: ['string', 'null'] } } },
    },
    fits: { Pair: ["['a']", "['a', null]"], Pairs: ["[['a', 1, 2]]"], Grid: ["[['a', null]]"] },
    misfits: { Pair: ['[]', "['a', 1, 2]"], Pairs: ["['a', 1]"], Grid: ["['a']"] },
  },
  'a discriminator with a mapping': {
    schemas: {
      Pet: {
        oneOf: [ref('Cat'), ref('Dog')],
        discriminator: { propertyName: 'kind', mapping: { cat: ref('Cat').$ref } },
      },
      Cat: object({ kind: string, lives: integer }, ['lives']),
      Dog: object({ kind: string, bark: string }, ['bark']),
    },
    fits: { Pet: ["{ kind: 'cat', lives: 9 }", "{ kind: 'Dog', bark: 'a' }"] },
    misfits: { Pet: ["{ kind: 'cat', bark: 'a' }", '{ lives: 9 }', "{ kind: 'Cat', lives: 9 }"] },
  },
  'a parent that its heirs extend': {
    schemas: {
      Pet: object({ kind: string }, ['kind'], { discriminator: { propertyName: 'kind' } }),
      Cat: { allOf: [ref('Pet'), object({ lives: integer })] },
      Lion: { allOf: [ref('Cat'), object({ mane: string })] },
    },
    fits: { Pet: ["{ kind: 'Lion', lives: 1, mane: 'a' }", "{ kind: 'Pet' }"], Cat: ["{ kind: 'Cat' }"] },
    misfits: { Pet: ['{}'], Cat: ["{ kind: 'Cat', lives: 'a' }"], PetBase: ["{ kind: 'Cat', lives: 1 }"] },
  },
  'readOnly and writeOnly at any depth': {
    schemas: {
      Account: account,
      Team: object({ members: { type: 'array', items: ref('Account') }, parent: ref('Team') }),
    },
    fits: {
      Account: ["{ id: 1, name: 'a', password: 'b' }"],
      TeamInput: ["{ parent: { members: [{ name: 'a', password: 'b' }] } }"],
      TeamOutput: ["{ members: [{ id: 1, name: 'a' }] }"],
    },
    misfits: {
      AccountInput: ["{ id: 1, name: 'a', password: 'b' }"],
      AccountOutput: ['{} as api.Account', "{ name: 'a' }"],
    },
  },
  'a property that only an heir makes readOnly': {
    schemas: {
      Base: object({ id: integer, name: string }, ['id']),
      Heir: { allOf: [ref('Base'), object({ id: { readOnly: true } })] },
    },
    fits: { HeirInput: ["{ name: 'a' }"], Heir: ['{ id: 1 }'] },
    misfits: { Heir: ['{}', "{ id: 'a' }"], HeirInput: ['{ name: 1 }'] },
  },
  'references into a schema': {
    schemas: {
      Box: object({ size: ref('Box/$defs/size') }, [], { $defs: { size: { enum: [1, 2] } } }),
      Size: ref('Box/properties/size'),
    },
    fits: { Size: ['1'], Box: ['{}'] },
    misfits: { Size: ['3'] },
  },
  'properties that only a condition declares': {
    schemas: {
      Address: object({ country: string }, [], {
        if: { required: ['country'] },
        then: object({ zip: string }),
      }),
    },
    fits: { Address: ["{ country: 'a', zip: 'b' }"] },
    misfits: { Address: ['{ typo: 1 }'] },
  },
  'odd property names': {
    schemas: {
      Odd: object(
        JSON.parse(
          '{"__proto__":{"type":"string"},"$ref":{"type":"string"},"1":{"type":"string"},"a-b":{"type":"string"},"new":{"type":"string"},"":{"type":"string"}}',
        ),
      ),
    },
    fits: { Odd: ["{ $ref: 'a', 1: 'a', 'a-b': 'a', new: 'a', '': 'a' }"], "Odd['__proto__']": ["'a'"] },
    misfits: { Odd: ['{ $ref: 1 }'] },
  },
  'optional properties that every object inherits': {
    schemas: { Car: object({ constructor: string, valueOf: integer }) },
    fits: { Car: ['{}', "{ constructor: 'a', valueOf: 1 }"] },
    misfits: { Car: ['{ constructor: 1 }'] },
  },
  'int64 and date-time as they come': {
    schemas: { Id: int64, At: dateTime },
    fits: { Id: ['1'], At: ["'a'"] },
    misfits: { Id: ['1n'], At: ['new Date()'] },
  },
  'int64 as bigint and date-time as Date': {
    choices: { int64: 'bigint', dateTime: 'date' },
    schemas: {
      Id: int64,
      Level: { ...int64, enum: [1, -2] },
      Positive: { allOf: [ref('Id'), { ...integer, minimum: 1 }] },
      Text: { type: 'string', format: 'int64' },
      Amount: { type: 'number', format: 'int64' },
      Date: object({ at: { ...dateTime, type: ['string', 'null'] } }),
      Small: object({ id: integer, at: string }),
      Large: { allOf: [ref('Small'), object({ id: int64, at: dateTime })] },
    },
    fits: {
      Id: ['1n'],
      Level: ['-2n'],
      Positive: ['1n'],
      Amount: ['1n', '1.5'],
      Text: ["'1'"],
      Date: ['{ at: new Date() }', '{ at: null }'],
      Large: ['{ id: 1n, at: new Date() }'],
    },
    misfits: { Id: ['1'], Level: ['3n'], Date: ["{ at: 'a' }"] },
  },
};
