import { renameSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { documentOf, PETS, Project } from '../project.js';

describe('scaffold', () => {
  it.each([
    [['--version'], 0, /^\d+\.\d+\.\d+/, /^$/],
    [['--help'], 0, /sync/, /^$/],
    [['snyc'], 2, /^$/, /unknown command/],
    [['sync', '--check', '--watch'], 2, /^$/, /cannot be used with/],
    [['sync'], 2, /^$/, /^error: There is no OpenAPI document/],
    [['sync', 'missing.yaml'], 2, /^$/, /missing\.yaml/],
    [['sync', '--json'], 2, /"error": "There is no/, /There is no/],
  ])('%j in an empty project exits with %i', async (args, code, stdout, stderr) => {
    const result = await new Project().run(...args);
    expect(result).toEqual({
      code,
      stdout: expect.stringMatching(stdout),
      stderr: expect.stringMatching(stderr),
    });
    expect(result.stderr).not.toMatch(/^\s+at /m);
  });
});

describe('scaffold sync', () => {
  it('shows drift under --check and --dry-run, and writes only without them', async () => {
    const project = new Project('pets.list');
    const tree = project.tree();
    expect(await project.run('sync', '--check')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('Out of date'),
    });
    expect(await project.run('sync', '--dry-run')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/Would create[^]*pets.controller.ts/),
    });
    expect(project.tree()).toEqual(tree);
    expect(JSON.parse((await project.run('sync', '--json')).stdout).files.created).toContain(PETS);
    expect(await project.run('sync', '--check')).toMatchObject({
      code: 0,
      stdout: 'Up to date: 1 operation.\n',
    });
  });

  it('fails on a breaking change each time, until it is accepted', async () => {
    const project = await Project.synced('pets.list', 'pets.find');
    project.declare('pets.list');
    const failure = { code: 1, stdout: expect.stringContaining('GET /find: the operation was removed') };
    expect(await project.run('sync', '--fail-on-breaking')).toMatchObject(failure);
    expect(await project.run('sync', '--fail-on-breaking')).toMatchObject(failure);
    expect(await project.run('sync')).toMatchObject({ ...failure, code: 0 });
    expect((await project.run('sync', '--fail-on-breaking')).code).toBe(0);
  });

  it('reports a thousand operations briefly, and prints no escape of the document', async () => {
    const project = new Project(
      'a.a /\u001b\u009bc',
      ...Array.from({ length: 999 }, (_, n) => `tag${n % 20}.op${n}`),
    );
    const { stdout } = await project.run('sync', '--dry-run');
    expect(stdout).toContain('Added 1000 operations');
    expect(stdout).toContain('/\\u001b\\u009bc');
    expect(stdout.split('\n').length).toBeLessThan(40);
  });

  it('keeps watching through a broken save, a save by rename and a change to a referred file', async () => {
    const project = new Project('pets.list');
    const { output } = project.start('sync', '--watch');
    const until = (check: () => void) => vi.waitFor(check, { timeout: 30_000 });
    await until(() => expect(output.stderr).toContain('Watching'));

    project.write('openapi.json', '{ "openapi": [');
    await until(() => expect(output.stderr).toMatch(/openapi\.json:1:\d+/));

    project.write('next.tmp', { ...documentOf(), paths: { '/more': { $ref: 'parts/more.json' } } });
    renameSync(project.path('next.tmp'), project.path('openapi.json'));
    await until(() => expect(output.stderr).toContain('more.json'));

    for (const name of ['first', 'second']) {
      project.write('parts/more.json', documentOf(`pets.${name}`).paths[`/${name}`]);
      await until(() => expect(project.read(PETS)).toContain(`async ${name}(`));
    }
  });
});
