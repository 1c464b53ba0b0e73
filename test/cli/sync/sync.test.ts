import fs from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { readSpecModule } from '../../../src/emit/spec-module.js';
import { lookUp } from '../../../src/spec/reference.js';
import { documentOf, PETS, Project } from '../project.js';

const MANIFEST = 'src/generated/manifest.json';
const TYPES = 'src/generated/types.ts';

afterEach(() => vi.restoreAllMocks());

describe('a run after a sync', () => {
  it('does no work when nothing has changed, and reads no document after an edit to a method', async () => {
    const project = await Project.synced('pets.list');
    const onProgress = vi.fn();
    await project.sync({ onProgress });
    expect(onProgress.mock.calls).toEqual([]);
    project.edit(PETS, (text) => text.replace('throw', '// mine\nthrow'));
    expect((await project.sync({ onProgress })).drift).toBe(false);
    expect(onProgress.mock.calls).toEqual([['Updating your controllers']]);
  });

  it.each<[string, (project: Project) => void]>([
    ['a deleted method', (project) => project.edit(PETS, (text) => text.replace(/async list\([^}]*}/, ''))],
    ['a deleted controller', (project) => project.remove(PETS)],
    ['an edited generated file', (project) => project.edit(TYPES, (text) => `${text}// mine\n`)],
    ['a deleted generated file', (project) => project.remove(TYPES)],
    ['a deleted manifest', (project) => project.remove(MANIFEST)],
    ['another prettier config', (project) => project.write('.prettierrc', { semi: false })],
    ['a new .editorconfig', (project) => project.write('src/.editorconfig', '[*]\nindent_style = tab\n')],
    ['another config', (project) => project.write('scaffold.config.json', { int64: 'bigint' })],
  ])('notices %s, and repairs it', async (_, change) => {
    const project = await Project.synced('pets.list');
    change(project);
    const tree = project.tree();
    expect(await project.sync({ dryRun: true })).toMatchObject({ drift: true, written: false });
    expect(project.tree()).toEqual(tree);
    expect((await project.sync()).written).toBe(true);
    expect((await project.sync()).drift).toBe(false);
    expect(project.read('src/controllers/index.ts')).toContain('[PetsController]');
  });

  it('still gives the warnings, and still honours strict', async () => {
    const project = new Project();
    project.write('openapi.json', {
      ...documentOf('pets.list'),
      components: { schemas: { A: { type: 'integer', default: 'many' } } },
    });
    const { warnings } = await project.sync();
    expect(warnings).not.toEqual([]);
    expect((await project.sync()).warnings).toEqual(warnings);
    await expect(project.sync({ strict: true })).rejects.toHaveProperty('diagnostics');
  });

  it('finds no drift in a clone that was checked out with CRLF', async () => {
    const [origin, clone] = [await Project.synced('pets.list'), new Project()];
    for (const [file, text] of Object.entries(origin.tree())) {
      if (text) clone.write(file, Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1'));
    }
    expect((await clone.sync({ dryRun: true })).drift).toBe(false);
  });

  it('lists an operation as changed when a schema under it changes', async () => {
    const project = new Project();
    const document = documentOf('pets.list', 'pets.find');
    const content = { 'application/json': { schema: { $ref: '#/components/schemas/A' } } };
    document.paths['/list'].get.responses = { 200: { description: 'A', content } };
    for (const type of ['string', 'integer']) {
      const schemas = { A: { type: 'array', items: { $ref: '#/components/schemas/B' } }, B: { type } };
      project.write('openapi.json', { ...document, components: { schemas } });
      const { changed } = (await project.sync()).operations;
      expect(changed.map(({ name }) => name)).toEqual(type === 'string' ? [] : ['list']);
    }
  });
});

it('says when there is nothing to find breaking changes against', async () => {
  const project = new Project('pets.list');
  expect((await project.sync({ failOnBreaking: true })).notes).toEqual([
    expect.stringContaining('No earlier spec'),
  ]);
  expect((await project.sync({ failOnBreaking: true, strict: true })).notes).toEqual([]);
});

describe('the output folder', () => {
  it('keeps a file that is not ours', async () => {
    const project = new Project('pets.list');
    project.write(TYPES, 'export type Mine = 1;\n');
    const tree = project.tree();
    await expect(project.sync()).rejects.toThrow(TYPES);
    expect(project.tree()).toEqual(tree);
  });

  it('is known by its headers when the manifest is lost', async () => {
    const project = await Project.synced('pets.list');
    project.remove(MANIFEST);
    project.declare('pets.list', 'pets.find');
    expect((await project.sync()).files.updated).toContain(TYPES);
  });

  it('is never left, whatever the manifest lists', async () => {
    const project = await Project.synced('pets.list');
    fs.symlinkSync(project.path('src/controllers'), project.path('src/generated/link'));
    const manifest = JSON.parse(project.read(MANIFEST));
    manifest.files.push(
      '../controllers/pets.controller.ts',
      project.path(PETS),
      'link/pets.controller.ts',
      '',
      '\0',
    );
    project.write(MANIFEST, manifest);
    expect((await project.sync()).files.deleted).toEqual([]);
    expect(project.has(PETS)).toBe(true);
  });

  it.each([
    ['<<<<<<< HEAD', 'merge conflict'],
    ['{ "name": "an app" }', 'was not written by openapi-scaffold'],
    ['{ "generator": "openapi-scaffold", "format": 2 }', 'newer'],
    ['{ "generator": "openapi-scaffold", "format": 1, "files": [1] }', 'damaged'],
  ])('refuses the manifest %s', async (text, message) => {
    const project = new Project('pets.list');
    project.write(MANIFEST, text);
    await expect(project.sync()).rejects.toThrow(message);
  });
});

describe('a sync that cannot finish', () => {
  async function pending() {
    const project = await Project.synced('pets.list', 'old.gone');
    project.write('scaffold.config.json', { controllers: 'src/new/folder' });
    project.declare('pets.list', 'pets.find', 'shop.buy');
    return project;
  }

  it.each(['writeFileSync', 'renameSync'] as const)('changes nothing, whichever %s fails', async (name) => {
    const project = await pending();
    const tree = project.tree();
    const real = fs[name] as (...args: unknown[]) => void;
    let failures = 0;
    for (; ; failures++) {
      let calls = 0;
      vi.spyOn(fs, name).mockImplementation((...args: unknown[]) => {
        if (calls++ === failures) throw new Error('ENOSPC: no space left on device');
        real(...args);
      });
      const outcome = await project.sync().catch((error) => error);
      if (!(outcome instanceof Error)) break;
      expect(outcome.message).toMatch(/^Cannot write .*ENOSPC/);
      expect(project.tree()).toEqual(tree);
    }
    expect(failures).toBeGreaterThan(6);
  });

  it('changes nothing when a signal comes between two renames', async () => {
    const project = await pending();
    const tree = project.tree();
    const { renameSync } = fs;
    vi.spyOn(fs, 'renameSync').mockImplementationOnce((from, to) => {
      renameSync(from, to);
      process.kill(process.pid, 'SIGHUP');
    });
    await expect(project.sync()).rejects.toMatchObject({ signal: 'SIGHUP' });
    expect(project.tree()).toEqual(tree);
  });

  it('keeps what the user saves while it runs', async () => {
    const project = await pending();
    const onProgress = (step: string) =>
      step === 'Writing' && project.edit(PETS, (text) => `${text}// mine\n`);
    await expect(project.sync({ onProgress })).rejects.toThrow('changed while sync was running');
    expect(project.read(PETS)).toContain('// mine');
  });
});

it('stops for a guard that was added to a base class, and not for one that a description speaks of', async () => {
  const project = new Project();
  const document = documentOf('pets.list');
  document.paths['/list'].get.description = 'Guard it:\n@Use(guard)';
  project.write('openapi.json', document);
  await project.sync();
  project.write('openapi.json', documentOf('pets.list'));
  await project.sync();
  const { files } = JSON.parse(project.read('src/generated/manifest.json'));
  const path = files
    .map((file) => `src/generated/${file}`)
    .find((one) => project.read(one).includes('abstract class'));
  const edited = project.read(path).replace('export abstract class', '@Use(guard)\n$&');
  project.write(path, edited);
  await expect(project.sync()).rejects.toThrow('Move it to your own controller');
  expect(project.read(path)).toBe(edited);
});

describe('code of the user in a base class', () => {
  const BASE = 'src/generated/controllers/pets.base.ts';

  it.each([
    ['a body', /abstract (list.*);/, '$1 {\n    return { status: 204 };\n  }', 'list('],
    ['a decorator', 'export abstract', '@AdminOnly\n$&', '@AdminOnly'],
    ['a property', 'Base {\n', '$&  middleware = [guard];\n', 'middleware'],
    ['a contract', "'/list'", '$&, { middleware: [guard] }', 'middleware'],
    ['a function', /$/, 'export function mine() {}\n', 'function'],
  ])('is kept in a copy, if it is %s', async (_, old, replacement, word) => {
    const project = await Project.synced('pets.list');
    const generated = project.read(BASE);
    const edited = generated.replace(old, replacement);
    project.write(BASE, edited);
    const line = edited.slice(0, edited.lastIndexOf(word)).split('\n').length;
    expect((await project.sync()).notes).toEqual([
      expect.stringContaining(`${BASE}:${line} has code of yours`),
    ]);
    expect([project.read(BASE), project.read(`${BASE}.orig`)]).toEqual([generated, edited]);
    expect(await project.sync()).toMatchObject({ drift: false, notes: [] });
  });

  it('outlives its tag, and a later edit', async () => {
    const project = await Project.synced('pets.list', 'shop.open');
    const [first, second] = ['a', 'b'].map((name) => `${project.read(BASE)}const ${name} = 1;\n`);
    project.write(BASE, first);
    await project.sync();
    project.write(BASE, second);
    project.declare('shop.open');
    const [copy] = (await project.sync()).files.created;
    expect([project.read(`${BASE}.orig`), project.read(copy)]).toEqual([first, second]);
  });

  it.each([
    ['other formatting', (text) => text.replaceAll(';', '').replace("('/list')", '(\r\n"/list",\r\n)')],
    ['a lean table', (text) => text.replace(/Get\(.*\)/, "{ method: 'GET', path: '/a=@', }")],
    ['a comment', (text) => `${text}/** it's @deprecated: a = f() { */\n`],
    ['a merge conflict', (text) => `<<<<<<< ours\n${text}=======\n${text}>>>>>>> theirs\n`],
  ])('is not seen in %s', async (_, change) => {
    const project = await Project.synced('pets.list');
    project.edit(BASE, change);
    expect(await project.sync()).toMatchObject({ notes: [], files: { created: [], updated: [BASE] } });
  });
});

describe('include and exclude', () => {
  const operations = ['pets.a /pets', 'pets.b /pets/x/toys', 'shop.c /petshop', 'admin.d /admin/users'];

  it.each([
    [{ include: { tags: ['pets'] } }, 'a b'],
    [{ include: { paths: ['/pets'] } }, 'a b'],
    [{ include: { tags: ['admin'], paths: ['/pets*'] } }, 'a b c d'],
    [{ include: { tags: ['pets'] }, exclude: { paths: ['/*/*/toys'] } }, 'a'],
    [{ exclude: { paths: ['/admin/**', '**/toys'], tags: ['shop'] } }, 'a'],
  ])('%j leaves %s', async (config, names) => {
    const project = new Project(...operations);
    project.write('scaffold.config.json', config);
    const { added } = (await project.sync()).operations;
    expect(
      added
        .map(({ name }) => name)
        .sort()
        .join(' '),
    ).toBe(names);
  });

  it('keeps what is referred to in an operation that is left out, and notes a rule that does nothing', async () => {
    const project = new Project();
    const document = documentOf('pets.list', 'admin.purge');
    document.paths['/list'].get.responses = { 204: { $ref: '#/paths/~1purge/get/responses/204' } };
    project.write('openapi.json', document);
    project.write('scaffold.config.json', { exclude: { tags: ['admin', 'typo'] } });
    expect((await project.sync()).notes).toEqual(['The tag "typo" in "exclude" matches no operation.']);
    const served = readSpecModule(project.read('src/generated/spec.ts'))!.document as any;
    expect(Object.keys(served.paths)).toEqual(['/list']);
    expect(lookUp(served, served.paths['/list'].get.responses[204].$ref)).toEqual({ description: 'Done' });
  });
});

it('tells of an `include` that lists nothing', async () => {
  const project = await Project.synced('pets.list');
  project.write('scaffold.config.json', { include: { tags: [] } });
  expect(await project.sync()).toMatchObject({
    notes: [expect.stringContaining('lists nothing')],
    drift: false,
  });
});

describe('a document with no operations', () => {
  it('gives its types', async () => {
    const project = new Project();
    project.write('openapi.json', { ...documentOf(), components: { schemas: { Pet: { type: 'string' } } } });
    expect((await project.sync()).notes).toEqual([expect.stringContaining('has no operations')]);
    expect(project.read(TYPES)).toContain('Pet');
  });

  it('is refused when it has no types either', async () => {
    const project = new Project();
    project.declare();
    await expect(project.sync()).rejects.toThrow('nothing to generate');
    expect(project.has('src')).toBe(false);
  });
});
