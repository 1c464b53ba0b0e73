import { check } from 'prettier';
import { describe, expect, it } from 'vitest';
import { onlyAdds, PETS, Project, REGISTRY } from '../project.js';

const IMPORT = "import { PetsControllerBase } from '../generated/index.js';\n";
const PLAIN = `${IMPORT}\nexport class Mine extends PetsControllerBase {\n  list() {} // café\n}\n`;

async function grow(files: Record<string, string | Buffer>) {
  const project = await Project.synced('pets.list');
  project.remove(PETS);
  for (const [file, content] of Object.entries(files)) project.write(file, content);
  project.declare('pets.list', 'pets.find');
  return project;
}

describe('a new operation', () => {
  it('is appended to an edited controller, and a second run changes nothing', async () => {
    const project = await Project.synced('pets.list');
    project.edit(PETS, (text) =>
      text.replace('throw new NotImplemented();', 'return { status: 204 }; // mine'),
    );
    const before = project.read(PETS);
    project.declare('pets.list', 'pets.find');

    const report = await project.sync();
    expect(report.stubs).toEqual([{ file: PETS, className: 'PetsController', methods: ['find'] }]);
    expect(report.operations).toMatchObject({
      total: 2,
      added: [{ name: 'find' }],
      changed: [],
      removed: [],
    });
    const after = project.read(PETS);
    expect(onlyAdds(before.split('\n'), after.split('\n'))).toBe(true);
    expect(after).toContain('async find(_request: FindRequest): Promise<FindResponse> {');
    expect(await check(after, { parser: 'typescript', singleQuote: true, printWidth: 100 })).toBe(true);

    const tree = project.tree();
    expect(await project.sync()).toMatchObject({ drift: false, written: false });
    expect(project.tree()).toEqual(tree);
  });

  it.each<[string, Record<string, string>]>([
    ['moved and renamed', { 'src/x/a.ts': PLAIN }],
    [
      'behind an alias',
      {
        'src/x/a.ts':
          "import { PetsControllerBase as B } from '../generated';\nexport default class extends B { list = () => {} }",
      },
    ],
    [
      'behind a namespace',
      {
        'src/x/a.ts':
          "import * as api from '../generated/index.js';\nexport const A = class extends api.PetsControllerBase { 'list'() {} };",
      },
    ],
    [
      'behind re-exports',
      {
        'src/x/a.ts': "import { Root } from './all.js';\nexport class A extends Root { list() {} }",
        'src/x/all.ts': "export * from './all.js';\nexport * from './root.js';",
        'src/x/root.ts': "export { PetsControllerBase as Root } from '../generated/index.js';",
      },
    ],
    [
      'under a default-exported class that has the old method',
      {
        'src/x/a.ts': "import Any from '@/x/middle';\nexport class A extends Any {}",
        'src/x/middle.ts': `${IMPORT}export default abstract class extends PetsControllerBase { list() {} }`,
        'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      },
    ],
    [
      'under a mixin that has the old method',
      {
        'src/x/a.ts': `${IMPORT}import { listing } from './m.js';\nexport class A extends listing(PetsControllerBase) {}`,
        'src/x/m.ts': 'export const listing = (Base: any) => class extends Base { list() {} };',
      },
    ],
    [
      'beside a subclass, a test double and a build',
      {
        'src/x/a.ts': PLAIN,
        'src/x/b.ts': "import { Mine } from './a.js';\nexport class B extends Mine {}",
        'src/x/a.test.ts': PLAIN,
        'dist/x/a.ts': PLAIN,
      },
    ],
  ])('reaches a class that is %s', async (_, files) => {
    const project = await grow(files);
    expect((await project.sync()).stubs).toMatchObject([{ file: 'src/x/a.ts', methods: ['find'] }]);
    expect(onlyAdds(files['src/x/a.ts']!, project.read('src/x/a.ts'))).toBe(true);
    expect(project.has(PETS)).toBe(false);
    project.edit('src/x/a.ts', (text) => `${text}\n`);
    expect((await project.sync()).drift).toBe(false);
  });

  it.each<[string, (text: string) => Buffer]>([
    ['CRLF and a byte-order mark', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['big-endian UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
    ['tabs', (text) => Buffer.from(text.replaceAll('  ', '\t'))],
  ])('keeps %s', async (_, save) => {
    const [plain, saved] = [await grow({ [PETS]: PLAIN }), await grow({ [PETS]: save(PLAIN) })];
    await plain.sync();
    await saved.sync();
    expect(plain.read(PETS)).toContain('async find(');
    expect(saved.bytes(PETS)).toEqual(save(plain.read(PETS)));
  });

  it('gets aliases for names that the user has taken', async () => {
    const project = await grow({ [PETS]: `${PLAIN}interface FindRequest {}\nclass NotImplemented {}\n` });
    await project.sync();
    expect(project.read(PETS)).toContain('import type { FindRequest as FindRequest2, FindResponse }');
    expect(project.read(PETS)).toContain('throw new NotImplemented2();');
  });

  it('says when a member that was there now serves it', async () => {
    const project = await grow({ [PETS]: PLAIN.replace('list() {}', 'list() {}\n  find() {}') });
    expect((await project.sync()).notes).toEqual([
      'Mine already has a member find, which now serves GET /find.',
    ]);
  });

  it.each([
    [PLAIN.replace('list() {}', 'list() { if ( }'), /pets.controller.ts:4:\d+: Expression expected/],
    [`${IMPORT}/* export class A extends PetsControllerBase {}`, /pets.controller.ts:2:\d+/],
    [`${IMPORT}export const a = make(PetsControllerBase);`, /has no class that extends/],
  ])('changes nothing when the controller cannot be understood (%#)', async (text, message) => {
    const project = await grow({ [PETS]: text });
    const tree = project.tree();
    await expect(project.sync()).rejects.toThrow(message);
    expect(project.tree()).toEqual(tree);
  });
});

describe('a new controller', () => {
  const HEAD = "import { PetsController } from './pets.controller.js';\n";
  const ADDED = "import { ShopController } from './shop.controller.js';\n";
  const long = 'A'.repeat(50);

  it.each([
    ['[PetsController]', '[PetsController, ShopController]'],
    ['[] as const', '[ShopController] as const'],
    ['[\n\tnew PetsController(), // mine\n]', '[\n\tnew PetsController(), // mine\n\tShopController,\n]'],
    ['[\n  PetsController // mine\n]', '[\n  PetsController, // mine\n  ShopController\n]'],
    [`[PetsController, ${long}]`, `[\n  PetsController,\n  ${long},\n  ShopController,\n]`],
  ])('joins the list %j', async (before, after) => {
    const project = await Project.synced('pets.list');
    project.write(REGISTRY, `${HEAD}\nexport const controllers = ${before};\n`);
    project.declare('pets.list', 'shop.buy');
    await project.sync();
    expect(project.read(REGISTRY)).toBe(`${HEAD}${ADDED}\nexport const controllers = ${after};\n`);
  });

  it('joins a list that has moved', async () => {
    const project = await Project.synced('pets.list');
    project.remove(REGISTRY);
    project.write('src/controllers/app.ts', `${HEAD}createApi({ controllers: [PetsController] });\n`);
    project.declare('pets.list', 'shop.buy');
    await project.sync();
    expect(project.read('src/controllers/app.ts')).toContain('[PetsController, ShopController]');
  });

  it('is left to be registered by hand when there is no list', async () => {
    const project = await Project.synced('pets.list');
    project.write(REGISTRY, 'export const controllers = discover();\n');
    project.declare('pets.list', 'shop.buy');
    expect((await project.sync()).notes).toEqual([
      expect.stringContaining('Register ShopController by hand'),
    ]);
    expect(project.read(REGISTRY)).toBe('export const controllers = discover();\n');
  });

  it('does not take the place of an unrelated file', async () => {
    const project = new Project('pets.list');
    project.write(PETS, 'export const mine = 1;\n');
    expect((await project.sync()).stubs).toMatchObject([{ file: 'src/controllers/pets-2.controller.ts' }]);
    expect(project.read(PETS)).toBe('export const mine = 1;\n');
  });
});

describe('code that the document no longer asks for', () => {
  it.each([
    ['removed', ['pets.list']],
    ['renamed', ['pets.list', 'pets.search /find']],
    ['moved', ['pets.list', 'shop.find']],
  ])('is reported as %s with its line, for as long as it is there', async (reason, operations) => {
    const project = await Project.synced('pets.list', 'pets.find');
    project.declare(...operations);
    const { orphans } = await project.sync();
    const line =
      project
        .read(PETS)
        .split('\n')
        .findIndex((text) => text.includes('async find(')) + 1;
    expect(orphans).toMatchObject([{ reason, file: PETS, line, method: 'find' }]);
    expect(await project.sync()).toMatchObject({ drift: false, orphans });
    expect(await project.sync({ allowOutside: true })).toMatchObject({ drift: false, orphans });

    project.edit(PETS, (text) => text.replace(/async find\([^}]*}/, ''));
    expect(await project.sync({ allowOutside: true })).toMatchObject({ drift: false, orphans: [] });
    expect(await project.sync()).toMatchObject({ drift: false, orphans: [] });
  });

  it('is kept when its whole tag is gone', async () => {
    const project = await Project.synced('pets.list', 'shop.buy');
    const before = project.read(PETS);
    project.declare('shop.buy');
    const report = await project.sync();
    expect(report.orphans.map(({ reason }) => reason)).toEqual(['controller-removed', 'removed']);
    expect(report.files.deleted).toEqual(['src/generated/controllers/pets.base.ts']);
    expect(project.read(PETS)).toBe(before);
  });
});
