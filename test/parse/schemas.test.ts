import { expect, test } from 'vitest';
import { loadSpec } from '../../src/entries/parse.js';
import { documentWith, ref } from './documents.js';

const NULL = { type: 'null' };
const schemasOf = async (schemas: object, version = '3.0.3', more = {}): Promise<any> =>
  (await loadSpec(documentWith({ components: { schemas }, ...more }, version))).document.components?.schemas;

test.each<[object, object]>([
  [{ type: 'string', nullable: true }, { type: ['string', 'null'] }],
  [
    { type: 'string', enum: ['a'], 'x-nullable': true },
    { type: ['string', 'null'], enum: ['a', null] },
  ],
  [
    { ...ref('Count'), nullable: true, default: null },
    { default: null, anyOf: [ref('Count'), NULL] },
  ],
  [
    { allOf: [ref('Count')], nullable: true, readOnly: true },
    { readOnly: true, anyOf: [ref('Count'), NULL] },
  ],
  [
    { ...ref('Count'), maximum: 3, title: 'N' },
    { ...ref('Count'), title: 'N' },
  ],
  [
    { minimum: 1, exclusiveMinimum: true, maximum: '5', exclusiveMaximum: false },
    { exclusiveMinimum: 1, maximum: 5 },
  ],
  [{ properties: { a: { required: true } } }, { properties: { a: {} }, required: ['a'] }],
  [{ type: 'file' }, { type: 'string', format: 'binary' }],
  [
    { items: [{}], additionalItems: false },
    { prefixItems: [{}], items: false },
  ],
  [{ dependencies: { a: ['b'], c: {} } }, { dependentRequired: { a: ['b'] }, dependentSchemas: { c: {} } }],
  [{ allOf: [], $hidden: ['a'], $async: true, mine: 1 }, { mine: 1 }],
  [{ pattern: '\\A[\\p{L}\\_]+\\z' }, { pattern: '^[\\p{L}_]+$' }],
  [{ pattern: '/^a+$/g' }, { pattern: '^a+$' }],
  [{ pattern: '/^a+$/i' }, {}],
  [{ pattern: '/a/' }, { pattern: '/a/' }],
  [{ pattern: '^[\\w-.]+$' }, { pattern: '^[\\w-.]+$' }],
  [
    { type: 'string', enum: [1, 2] },
    { type: 'string', enum: ['1', '2'] },
  ],
  [
    { ...ref('Count'), default: '7' },
    { ...ref('Count'), default: 7 },
  ],
  [{ ...ref('Count'), default: -1 }, ref('Count')],
  [
    { type: 'string', default: true },
    { type: 'string', default: 'true' },
  ],
  [{ items: ref('Count'), default: ['a'] }, { items: ref('Count') }],
  [
    { enum: [], required: ['a'], not: false },
    { enum: [], required: ['a'], not: false },
  ],
  [
    { const: { $ref: 'a' }, properties: { $ref: {} } },
    { const: { $ref: 'a' }, properties: { $ref: {} } },
  ],
  [{ items: { $ref: '#' } }, { items: ref('A') }],
  [
    { items: { $ref: '#/definitions/a%25 b' }, definitions: { 'a% b': {} } },
    { items: ref('A/$defs/a%25 b'), $defs: { 'a% b': {} } },
  ],
  [
    { $id: 'urn:a', items: { $ref: '#b' }, not: { $anchor: 'b' } },
    { items: ref('A/not'), not: {} },
  ],
])('%j is read as %j', async (written, read) => {
  expect((await schemasOf({ A: written, Count: { type: 'integer', minimum: 0 } })).A).toEqual(read);
});

test('a reference follows a schema that the upgrade moved, and one in an extension is normalised', async () => {
  const A = { nullable: true, allOf: [{}, {}], properties: { a: { type: 'string' } } };
  const more = { 'x-defs': { Tag: { type: 'string', nullable: true } } };
  const schemas = await schemasOf(
    { A, B: ref('A/properties/a'), C: { $ref: '#/x-defs/Tag' } },
    '3.0.3',
    more,
  );
  expect(schemas).toMatchObject({
    B: ref('A/anyOf/0/properties/a'),
    C: ref('Tag'),
    Tag: { type: ['string', 'null'] },
  });
});

test('a nullable parent keeps its heirs, and its uses allow null', async () => {
  const schemas = await schemasOf({
    Pet: { type: 'object', nullable: true, discriminator: { propertyName: 'kind', mapping: { cat: 'Cat' } } },
    Cat: { nullable: true, allOf: [ref('Pet'), { required: ['lives'] }] },
    Home: { properties: { pet: ref('Pet'), cat: ref('Cat') } },
  });
  expect(schemas).toEqual({
    Pet: { type: 'object', discriminator: { propertyName: 'kind', mapping: { cat: ref('Cat').$ref } } },
    Cat: { allOf: [ref('Pet'), { required: ['lives'] }] },
    Home: { properties: { pet: { anyOf: [ref('Pet'), NULL] }, cat: { anyOf: [ref('Cat'), NULL] } } },
  });
});

test('a generic schema is copied for each $dynamicAnchor that fills it in', async () => {
  const Page = { items: { $dynamicRef: '#item' }, $defs: { item: { $dynamicAnchor: 'item' } } };
  const Pets = { ...ref('Page'), $defs: { item: { $dynamicAnchor: 'item', ...ref('Pet') } } };
  const schemas = await schemasOf({ Page, Pets, Pet: { type: 'object' } }, '3.1.0');
  expect(Object.keys(schemas)).toEqual(['Page', 'Pets', 'Pet', 'Page2']);
  expect(schemas).toMatchObject({
    Page: { items: ref('Page/$defs/item') },
    Page2: { items: ref('Pets/$defs/item') },
    Pets: { ...ref('Page2'), $defs: { item: ref('Pet') } },
  });
});

test('an object is left as it was, and a cycle in it becomes a reference', async () => {
  const Node: any = { nullable: true, type: 'object', properties: {} };
  Node.properties.next = Node;
  const before = structuredClone(Node);
  expect((await schemasOf({ Node })).Node.properties.next).toEqual(ref('Node'));
  expect(Node).toEqual(before);
});

test('a property may be called __proto__', async () => {
  const { A } = await schemasOf({ A: JSON.parse('{"properties":{"__proto__":{"type":"string"}}}') });
  expect(JSON.stringify(A)).toBe('{"properties":{"__proto__":{"type":"string"}}}');
});
