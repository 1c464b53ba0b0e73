import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { checkout, folderWith, launch, postJson, run, serve } from './project-fixture.js';

const home = realpathSync(mkdtempSync(join(tmpdir(), 'scaffold-packed-')));
const scaffold = join(home, 'node_modules/.bin/scaffold');
const project = join(home, 'shop');
const quick = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' };

async function must(cwd, command, ...args) {
  const first = await run(cwd, command, args, quick);
  // npm's cached list of a package's versions may be older than a lock file that was just written.
  const { code, output, stdout } = first.output.includes('ETARGET')
    ? await run(cwd, command, args, { ...quick, npm_config_prefer_offline: 'false' })
    : first;
  expect(code, output).toBe(0);
  return stdout;
}

/** Holds a folder's node_modules to what production may get. */
function expectRuntimeAlone(dir) {
  const entries = readdirSync(join(dir, 'node_modules'), { recursive: true, withFileTypes: true });
  // As a disk holds them, in blocks.
  const sizes = entries.map((one) => Math.ceil(statSync(join(one.parentPath, one.name)).size / 4096) * 4096);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(12 * 2 ** 20);
  const tools = /^(typescript|prettier|ts-morph|vitest|jest|esbuild|tsx|openapi-scaffold-cli)$/;
  expect(readdirSync(join(dir, 'node_modules')).filter((name) => tools.test(name))).toEqual([]);
}

beforeAll(async () => {
  // A copy with no scripts, since packing the checkout would build it again under the other tests.
  const source = join(home, 'source');
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  for (const path of [...manifest.files, 'README.md', 'LICENSE'])
    cpSync(join(checkout, path), join(source, path), { recursive: true });
  writeFileSync(join(source, 'package.json'), JSON.stringify(manifest));
  writeFileSync(join(home, 'package.json'), '{}');
  const tarball = (await must(source, 'npm', 'pack', '--silent')).trim();
  await must(home, 'npm', 'install', join(source, tarball));
  await must(
    home,
    scaffold,
    'init',
    'shop',
    '--yes',
    '--spec',
    join(checkout, 'examples/petstore/openapi.yaml'),
  );
});
afterAll(() => rmSync(home, { recursive: true, force: true }));

describe('a project made by the packed package', { timeout: 300_000 }, () => {
  test('passes its checks with no edit, and can make another', async () => {
    for (const script of [['test'], ['sync', '--', '--check']]) await must(project, 'npm', 'run', ...script);
    const second = folderWith();
    await must(second, join(project, 'node_modules/.bin/scaffold'), 'init', '--no-install');
    const runtimeOf = (dir) => readFileSync(join(dir, 'vendor', readdirSync(join(dir, 'vendor'))[0]));
    expect(runtimeOf(second).equals(runtimeOf(project))).toBe(true);
  });

  test("ships by its Dockerfile's commands, with the runtime alone", async () => {
    const ignored = readFileSync(join(project, '.dockerignore'), 'utf8').split('\n');
    const stages: string[] = [];
    let command: string[] = [];
    for (const [, verb, rest] of readFileSync(join(project, 'Dockerfile'), 'utf8').matchAll(
      /^([A-Z]+) (.*)/gm,
    )) {
      const [stage] = stages.slice(-1);
      const [, copied] = /^--from=build \/app\/(\S+) /.exec(rest) ?? [];
      if (verb === 'FROM') stages.push(folderWith());
      if (verb === 'RUN') await must(stage, 'sh', '-c', rest);
      if (verb === 'CMD') command = JSON.parse(rest);
      if (verb !== 'COPY') continue;
      for (const name of copied ? [copied] : readdirSync(project).filter((one) => !ignored.includes(one)))
        cpSync(join(copied ? stages[0] : project, name), join(stage, name), {
          recursive: true,
          verbatimSymlinks: true,
        });
    }
    expect(stages).toHaveLength(2);
    rmSync(stages[0], { recursive: true });
    expectRuntimeAlone(stages[1]);

    const url = await serve(stages[1], command[0], command.slice(1), { NODE_ENV: 'production' });
    expect((await fetch(`${url}/pets?limit=5`)).status).toBe(501);
    expect((await postJson(`${url}/pets`, {})).status).toBe(401);
    const { errors } = await (await postJson(`${url}/orders`, { petId: 'one' })).json();
    expect(errors.map(({ field }) => field).sort()).toEqual(['body/email', 'body/petId']);
    expect((await fetch(`${url}/docs/assets/swagger-ui-bundle.js`)).status).toBe(200);
    expect((await fetch(`${await serve(stages[1], 'npm', ['start'])}/pets`)).status).toBe(501);
  });

  test('follows each save under its dev script', async () => {
    const edit = (path, change) =>
      writeFileSync(join(project, path), change(readFileSync(join(project, path), 'utf8')));
    const soon = (ask) => expect.poll(ask, { timeout: 60_000 });
    writeFileSync(join(project, '.env'), 'REASON="from the file"\n');
    const { url: listening, output } = launch(project, 'npm', ['run', 'dev']);
    const url = await listening;
    const statusOf = async (path) => (await fetch(url + path)).status;
    expect((await fetch(`${url}/pets`)).headers.get('x-scaffold-mock')).toBe('true');
    await soon(output).toContain(`Docs are at ${new URL(url).origin}/docs`);
    await soon(output).toMatch(/200 GET \S*\/pets listPets [\d.]+ ms/);

    const added =
      "  /toys: { get: { operationId: listToys, tags: [toys], security: [], responses: { '204': { description: None } } } }";
    edit('openapi.yaml', (text) => text.replace(/^paths:$/m, `$&\n${added}`));
    await soon(() => statusOf('/toys')).toBe(204);

    const controller = 'src/controllers/toys.controller.ts';
    edit(controller, (text) =>
      text.replace(
        /throw new NotImplemented.*/,
        "const wrong: number = 'one'; throw new Error(process.env.REASON);",
      ),
    );
    await soon(() => statusOf('/toys')).toBe(500);
    expect((await (await fetch(`${url}/toys`)).json()).development).toMatchObject({
      reason: 'Error: from the file',
      stack: expect.arrayContaining([expect.stringContaining('toys.controller.ts')]),
    });
    await soon(output).toContain('TS2322');

    edit(controller, (text) => `${text} }{`);
    await soon(output).toContain('The last good one still answers');
    edit('openapi.yaml', (text) => `${text}\n: [`);
    await soon(output).toMatch(/openapi\.yaml:\d+/);
    expect([await statusOf('/toys'), await statusOf('/pets')]).toEqual([500, 200]);
  });
});

test(
  'a CommonJS app on Express 4 keeps its Jest tests, ts-node and tsc, and ships the runtime alone',
  { timeout: 400_000 },
  async () => {
    const compilerOptions = {
      target: 'es2020',
      strict: true,
      esModuleInterop: true,
      skipLibCheck: true,
      outDir: 'lib',
    };
    const tsconfig = (more) =>
      JSON.stringify({ compilerOptions: { ...compilerOptions, ...more }, include: ['src'] });
    const cwd = folderWith({
      'package.json': JSON.stringify({
        name: 'old',
        scripts: { start: 'node lib/main.js', build: 'tsc', test: 'jest' },
        jest: { preset: 'ts-jest', roots: ['test'] },
        dependencies: { express: '^4.21.0', pino: '^10.0.0' },
        devDependencies: {
          ...{
            jest: '^29.7.0',
            'ts-jest': '^29.2.0',
            'ts-node': '^10.9.2',
            supertest: '^7.0.0',
            typescript: '~5.9.3',
          },
          ...{ '@types/express': '^4.17.21', '@types/jest': '^29.5.0', '@types/supertest': '^6.0.0' },
        },
      }),
      'tsconfig.json': tsconfig({ module: 'commonjs' }),
      'src/main.ts': `import { app } from './app';
      const server = app.listen(0, '127.0.0.1', () => console.log('Listening on http://127.0.0.1:' + Object(server.address()).port));`,
    });
    const printed = await must(cwd, scaffold, 'init', '--yes');
    expect(printed.match(/In tsconfig\.json.*/g)).toEqual([
      expect.stringContaining('experimentalDecorators'),
    ]);
    const mount = printed.match(/^ +(import .*|app\.use.*)$/gm)!.join('\n');
    writeFileSync(
      join(cwd, 'src/app.ts'),
      `import express from 'express';
    export const app = express();
    ${mount.replace('toExpress(api)', 'toExpress(api, { passUnimplemented: true })')}
    app.post('/notes', express.json(), (req, res) => { res.json({ old: req.body }); });`,
    );
    mkdirSync(join(cwd, 'test'), { recursive: true });
    writeFileSync(
      join(cwd, 'test/app.test.ts'),
      `import request from 'supertest';
    import { jwt } from 'openapi-scaffold/jwt';
    import { app } from '../src/app';
    test('the old route answers', async () => {
      expect(typeof jwt).toBe('function');
      await request(app).post('/notes').send({ any: 1 }).expect(200, { old: { any: 1 } });
    });`,
    );
    const answerOf = async (...command) =>
      (await postJson(`${await serve(cwd, command[0], command.slice(1))}/notes`, [1])).json();
    for (const module of ['commonjs', 'node16']) {
      writeFileSync(join(cwd, 'tsconfig.json'), tsconfig({ module, experimentalDecorators: true }));
      await must(cwd, 'npm', 'test');
      await must(cwd, 'npm', 'run', 'build');
      expect(await answerOf('node_modules/.bin/ts-node', 'src/main.ts')).toEqual({ old: [1] });
    }
    await must(cwd, 'npm', 'ci', '--omit=dev');
    expectRuntimeAlone(cwd);
    expect(await answerOf('npm', 'start')).toEqual({ old: [1] });
  },
);
