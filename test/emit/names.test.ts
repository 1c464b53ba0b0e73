import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { emitProject } from '../../src/emit/project.js';
import { specOf } from './compile.js';

const gets = (operations: Record<string, object>, fields = {}) =>
  specOf({
    paths: Object.fromEntries(Object.entries(operations).map(([path, get]) => [path, { get }])),
    ...fields,
  });
const byPath = ({ controllers }: ReturnType<typeof emitProject>) =>
  Object.fromEntries(
    controllers.flatMap(({ methods, ...controller }) =>
      methods.map((one) => [one.path, { ...controller, ...one }]),
    ),
  );
const only = (operation: object, path = '/pets', fields = {}) =>
  byPath(emitProject(gets({ [path]: operation }, fields)))[path]!;

describe('a method', () => {
  it.each([
    ['get-pet', 'getPet'],
    ['GetPet', 'getPet'],
    ['pets_list', 'petsList'],
    ['HTTPStatus', 'httpStatus'],
    ['2fa/check', '_2faCheck'],
    ['获取', '获取'],
    ['delete', 'delete'],
    ['constructor', 'constructorOperation'],
    ['then', 'thenOperation'],
    ['toString', 'toStringOperation'],
    ['__proto__', 'proto'],
    ['???', 'getPetsByPetId'],
    [undefined, 'getPetsByPetId'],
  ])('for the operationId %s is %s', (operationId, name) => {
    expect(only({ operationId }, '/pets/{petId}').name).toBe(name);
  });

  it('is chosen by x-scaffold-method, within its controller', () => {
    const list = (operationId: string) => ({ operationId, 'x-scaffold-method': 'list' });
    expect(byPath(emitProject(gets({ '/a': list('listA'), '/b': list('listB') })))).toMatchObject({
      '/a': { name: 'list', requestType: 'ListARequest' },
      '/b': { name: 'list', requestType: 'ListBRequest' },
    });
    expect(only({ 'x-scaffold-method': '__proto__' }).name).toBe('protoOperation');
  });
});

describe('a controller', () => {
  it.each([
    [{ tags: ['pet store', 'other'] }, '/a', 'PetStoreController', 'pet-store'],
    [{ tags: ['pet-controller'] }, '/a', 'PetController', 'pet'],
    [{ tags: ['a'], 'x-scaffold-controller': 'AdminController' }, '/a', 'AdminController', 'admin'],
    [{}, '/{tenant}/orders/{id}', 'OrdersController', 'orders'],
    [{}, '/', 'RootController', 'root'],
    [{ tags: ['../../out'] }, '/a', 'OutController', 'out'],
    [{ tags: ['CON'] }, '/a', 'CONController', 'con-api'],
    [{ tags: ['a'.repeat(300)] }, '/a', `A${'a'.repeat(299)}Controller`, 'a'.repeat(48)],
  ])('case %#', (operation, path, className, fileStem) => {
    expect(only(operation, path)).toMatchObject({ className, baseName: `${className}Base`, fileStem });
  });

  it('is chosen by x-scaffold-controller on a tag', () => {
    const tags = [{ name: 'a', 'x-scaffold-controller': 'Shop' }];
    expect(only({ tags: ['a'] }, '/a', { tags }).className).toBe('ShopController');
  });

  it('has a file of its own where case is ignored', () => {
    const { controllers } = emitProject(
      gets({ '/a': { tags: ['API'] }, '/b': { tags: ['api'] }, '/c': { tags: ['Api'] } }),
    );
    expect(controllers.map(({ className, fileStem }) => [className, fileStem])).toEqual([
      ['APIController', 'api'],
      ['ApiController', 'api-2'],
    ]);
  });
});

describe('names', () => {
  const id = fc.constantFrom('getPet', 'get-pet', 'get_pet', 'getPet2', 'GetPet', undefined);
  const tag = fc.constantFrom('API', 'api', 'pets');
  const entries = fc
    .array(fc.record({ operationId: id, tags: fc.tuple(tag) }), { minLength: 2, maxLength: 8 })
    .map((operations) => operations.map((one, at) => [`/p${'-'.repeat(9 - at)}`, one] as const));
  const emit = (list: readonly (readonly [string, object])[], previousNames?: any) =>
    JSON.parse(JSON.stringify(emitProject(gets(Object.fromEntries(list)), { previousNames })));

  it('are distinct, and do not depend on the order of the document', () => {
    const property = fc.property(entries, (list) => {
      const forward = emit(list);
      expect(byPath(emit(list.toReversed()))).toEqual(byPath(forward));
      expect(JSON.stringify(emit(list.toReversed()).names)).toBe(JSON.stringify(forward.names));
      const all = Object.values(byPath(forward));
      expect(new Set(all.map((one) => `${one.className}.${one.name}`)).size).toBe(list.length);
      expect(new Set(all.map((one) => one.requestType)).size).toBe(list.length);
    });
    fc.assert(property, { seed: 1 });
  });

  it('stay as the document grows, and a second run changes nothing', () => {
    const property = fc.property(entries, (list) => {
      const small = emit(list.slice(0, list.length / 2));
      const large = emit(list, JSON.parse(JSON.stringify(small.names)));
      expect(byPath(large)).toMatchObject(byPath(small));
      expect(emit(list, large.names)).toEqual(large);
    });
    fc.assert(property, { seed: 1 });
  });

  it('follow operations to their new paths', () => {
    const first = emit([['/a', { operationId: 'get-pet' }]]);
    const second = emit(
      [
        ['/a', { operationId: 'get-pet' }],
        ['/a/b', { operationId: 'getPet' }],
      ],
      first.names,
    );
    const third = emit(
      [
        ['/a/v2', { operationId: 'get-pet' }],
        ['/a/v2/b', { operationId: 'getPet' }],
      ],
      second.names,
    );
    expect(byPath(third)).toMatchObject({ '/a/v2': { name: 'getPet' }, '/a/v2/b': { name: 'getPet2' } });
  });

  it('are not taken from an edited manifest', () => {
    const list = [['/a', { operationId: 'getPet' }]] as const;
    const clean = emit(list);
    const edited = JSON.parse(JSON.stringify(clean.names), (_, value) =>
      typeof value === 'string' ? `${value}/../../x` : value,
    );
    expect(emit(list, edited)).toEqual(clean);
    expect(emit(list, { types: 3, files: null })).toEqual(clean);
  });

  it('go to a schema that is spelled so before one that is not', () => {
    const schemas = {
      'pet-type': { const: 1 },
      PetType: { const: 2 },
      pet_type: { const: 3 },
      class: { const: 4 },
    };
    const { text } = emitProject(specOf({ components: { schemas } })).files.find(
      (file) => file.path === 'types.ts',
    )!;
    expect(text.match(/(?<=export type ).*/g)).toEqual([
      'PetType2 = 1;',
      'PetType = 2;',
      'pet_type = 3;',
      'Class = 4;',
    ]);
  });
});
