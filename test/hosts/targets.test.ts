import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  build,
  checkout,
  cli,
  folderWith,
  init,
  linkDependencies,
  postJson,
  run,
  serve,
  typecheck,
  vitest,
} from '../cli/init/project-fixture.js';
import { SOURCES } from './aws.js';
import { here, installed } from './installed.js';
import { launchWorkerd } from './servers.js';

const petstore = join(checkout, 'examples/petstore');
const read = (...path) => readFileSync(join(...path), 'utf8');
const tooMany = { method: 'GET', url: '/v1/pets?limit=100000' };

/** A built project of the petstore's document. Its bundle must hold only the runtime and what `also` allows. */
async function built(target, bundle, also: string[] = []) {
  const dir = folderWith();
  const made = await init(
    dir,
    '--target',
    target,
    '--name',
    '@shop/pet.store',
    '--spec',
    join(petstore, 'openapi.yaml'),
  );
  expect(made).toMatchObject({ code: 0 });
  linkDependencies(dir);
  if (installed) symlinkSync(here('node_modules/@azure'), join(dir, 'node_modules/@azure'), 'junction');
  expect(await build(dir)).toMatchObject({ code: 0, stderr: '' });
  const packages = JSON.parse(read(dir, `${bundle}.map`)).sources.flatMap(
    (path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  );
  const allowed = ['openapi-scaffold', ...also];
  expect(packages.filter((name) => !allowed.includes(name))).toEqual([]);
  expect(read(dir, bundle)).not.toMatch(/new Function|swagger-ui/);
  return dir;
}

/** Runs a module in a folder that has nothing but the given files, and gives the JSON on its last line. */
async function alone(files, code) {
  const {
    output,
    stdout,
    code: exit,
  } = await run(folderWith({ ...files, 'main.mjs': code }), process.execPath, ['main.mjs']);
  expect(exit, output).toBe(0);
  return JSON.parse(stdout.trim().split('\n').at(-1)!);
}

describe('init --target fetch', () => {
  it("builds the petstore's Worker in at most 64 KB, and its client in under 15, minified and gzipped", async () => {
    const dir = await built('fetch', 'dist/worker.mjs');
    for (const path of ['controllers', 'store.ts', 'security.ts'])
      cpSync(join(petstore, 'src', path), join(dir, 'src', path), { recursive: true });
    expect(await build(dir)).toMatchObject({ code: 0 });
    expect(gzipSync(read(dir, 'dist/worker.mjs')).length).toBeLessThanOrEqual(64_000);
    const { outputFiles } = buildSync({
      entryPoints: [join(dir, 'src/generated/client.ts')],
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
    });
    expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(15_000);
  });

  it('has scripts that work, and a name that Cloudflare takes', async () => {
    const dir = await built('fetch', 'dist/worker.mjs');
    expect(read(dir, 'wrangler.jsonc')).toContain('"name": "shop-pet-store"');
    expect(await typecheck(dir)).toMatchObject({ code: 0, output: '' });
    expect(await vitest(dir)).toMatchObject({ code: 0 });
    const url = await serve(dir);
    const page = await (await fetch(`${url}/docs`)).text();
    const asset = new URL(/src="([^"]+)"/.exec(page)![1], `${url}/docs`);
    const answers = [
      fetch(asset),
      fetch(`${url}/pets`),
      fetch(`${url}/pets?limit=x`),
      postJson(`${url}/pets`, {}),
    ];
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([200, 501, 400, 401]);
    const dev = await serve(dir, process.execPath, [cli, 'dev']);
    expect((await fetch(`${dev}/pets`)).status).toBe(200);
  });

  it.skipIf(!installed)('runs on workerd, without Node compatibility', async () => {
    const dir = await built('fetch', 'dist/worker.mjs');
    cpSync(here('app/workerd.capnp'), join(dir, 'dist/workerd.capnp'));
    const worker = await launchWorkerd(join(dir, 'dist'));
    onTestFinished(() => void worker.stop());
    const statusOf = async (url) => (await worker.send({ method: 'GET', url })).status;
    const urls = ['/health', '/version', '/v1/pets', tooMany.url];
    expect(await Promise.all(urls.map(statusOf))).toEqual([200, 200, 501, 400]);
  });
});

it('init --target lambda builds a handler that runs alone', async () => {
  const dir = await built('lambda', 'dist/lambda/index.mjs');
  expect(await typecheck(dir)).toMatchObject({ code: 0, output: '' });
  const result = await alone(
    { 'index.mjs': read(dir, 'dist/lambda/index.mjs') },
    `import { handler } from './index.mjs';
    console.log(JSON.stringify(await handler(${JSON.stringify(SOURCES.http2.event(tooMany))})));`,
  );
  expect(result).toMatchObject({ statusCode: 400, body: expect.stringContaining('must be at most') });
});

it.skipIf(!installed)(
  'init --target azure builds a function that registers itself and runs alone',
  async () => {
    const dir = await built('azure', 'dist/azure.mjs', [
      '@azure/functions',
      '@azure/functions-extensions-base',
      'cookie',
    ]);
    expect(await typecheck(dir)).toMatchObject({ code: 0, output: '' });
    const result = await alone(
      {
        'azure.mjs': read(dir, JSON.parse(read(dir, 'package.json')).main),
        'node_modules/@azure/functions-core/index.js': `exports.setProgrammingModel = exports.log = () => {};
        exports.registerFunction = (metadata, handler) => (globalThis.registered = { metadata, handler });`,
      },
      `import './azure.mjs';
    const { status } = await registered.handler(new Request('http://localhost${tooMany.url}'));
    console.log(JSON.stringify({ status, bindings: Object.values(registered.metadata.bindings) }));`,
    );
    expect(result).toMatchObject({
      status: 400,
      bindings: [{ type: 'httpTrigger', route: '{*path}' }, { type: 'http' }],
    });
  },
);

it.each([
  [
    'fetch',
    { scripts: { start: 'next start' }, dependencies: { next: '16' } },
    /toFetch\(api\).*for Turbopack/s,
  ],
  ['lambda', { scripts: { start: 'node .' } }, /handler = toLambda\(api\)/],
  ['azure', { main: 'index.js' }, /set "main" to "dist\/azure.mjs".*Your host.json was kept/s],
])('init --target %s says what is left to do in a project that exists', async (target, manifest, words) => {
  const dir = folderWith({
    'package.json': JSON.stringify(manifest),
    'tsconfig.json': '{ "compilerOptions": { "module": "esnext", "moduleResolution": "bundler" } }',
    'host.json': '{}',
  });
  expect((await init(dir, '--target', target)).output).toMatch(words);
  expect(read(dir, 'host.json')).toBe('{}');
});
