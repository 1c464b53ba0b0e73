import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import express from 'express';
import { SOURCES } from './aws.js';
import { here } from './installed.js';
import { launch, launchWorkerd, listen, QUIET } from './servers.js';

const root = here('../..');
const folder = here('dist/app');
const require = createRequire(import.meta.url);
const node = (args, cwd) => promisify(execFile)(process.execPath, args, { cwd, env: QUIET });

/** Makes a project of `app/` that uses the built package, with precompiled validators, and bundles it. */
export async function prepare() {
  rmSync(folder, { recursive: true, force: true });
  cpSync(here('app'), folder, { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/openapi-scaffold'), 'junction');
  await node([join(root, 'dist/cli.js'), 'sync'], folder);
  const options = { absWorkingDir: folder, bundle: true, format: 'esm' } as const;
  await build({ ...options, entryPoints: ['worker.js'], outfile: 'worker.mjs', conditions: ['workerd'] });
  await build({
    ...options,
    entryPoints: ['in-node.js'],
    outfile: 'in-node.cjs',
    format: 'cjs',
    platform: 'node',
  });
  return require(join(folder, 'in-node.cjs'));
}

async function next() {
  const cwd = join(folder, 'next');
  // Turbopack follows no link out of its root.
  let top = root;
  for (const modules of [join(root, 'node_modules/ajv'), here('node_modules')])
    while (relative(top, realpathSync(modules)).startsWith('..')) top = dirname(top);
  const config = {
    turbopack: { root: top },
    experimental: { cpus: 1 },
    typescript: { ignoreBuildErrors: true },
  };
  writeFileSync(join(cwd, 'next.config.mjs'), `export default ${JSON.stringify(config)};`);
  await node([here('node_modules/next/dist/bin/next'), 'build'], cwd);
  return launch('next', (port) => ['start', '-H', '127.0.0.1', '-p', port], cwd);
}

const lambda =
  (source) =>
  ({ api, toLambda }) => ({
    async send(sent) {
      const overTheWire = (value) => JSON.parse(JSON.stringify(value));
      const result = overTheWire(await toLambda(api)(overTheWire(source.event(sent)), { GREETING: 'hello' }));
      const bytes = Buffer.from(result.body, result.isBase64Encoded ? 'base64' : 'utf8');
      return { status: result.statusCode, headers: source.headers(result), bytes };
    },
  });

function azure({ api, toAzure }) {
  const { HttpRequest, HttpResponse } = require('@azure/functions');
  const { serialize } = createRequire(require.resolve('@azure/functions'))('cookie');
  return {
    async send({ method, url, headers = {}, body }) {
      const request = new HttpRequest({
        method,
        url: `http://localhost/api${url}`,
        headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, String(value)])),
        body: { bytes: body && Buffer.from(body) },
      });
      const response = new HttpResponse(await toAzure(api)(request, { GREETING: 'hello' }));
      // As Azure's library sends them: one value for each header, and then the cookies.
      const cookies = response.cookies.map((cookie) => [
        'set-cookie',
        serialize(cookie.name, cookie.value, cookie),
      ]);
      const fields = [...new Map(response.headers), ...cookies];
      return { status: response.status, headers: fields, bytes: Buffer.from(await response.arrayBuffer()) };
    },
  };
}

const BUN = "Bun.serve({ ...(await import('./worker.mjs')).default, hostname: '127.0.0.1', port: PORT })";

/** A name, how to start it, and what it cannot do. docs/reference/adapters.md lists the same. */
export const HOSTS: [string, (app: any) => any, string[]][] = [
  ['node:http', ({ api, toNodeListener }) => listen(toNodeListener(api)), ['arguments']],
  ['Express', ({ api, toExpress }) => listen(express().use(toExpress(api))), ['arguments', 'own 404']],
  ['workerd', () => launchWorkerd(folder), []],
  [
    'Bun',
    () => launch('bun', (port) => ['--no-install', '-e', BUN.replace('PORT', port)], folder),
    ['arguments'],
  ],
  [
    'Deno',
    () =>
      launch(
        'deno',
        (port) => ['serve', '--no-config', '--host=127.0.0.1', `--port=${port}`, 'worker.mjs'],
        folder,
      ),
    ['arguments'],
  ],
  ['Next.js', next, ['arguments', 'address', 'raw query', 'framing']],
  ['Lambda, REST API', lambda(SOURCES.rest), ['live', 'raw query']],
  ['Lambda, HTTP API 1.0', lambda(SOURCES.http1), ['live', 'raw query', 'raw path']],
  ['Lambda, HTTP API 2.0', lambda(SOURCES.http2), ['live', 'raw path']],
  ['Lambda, function URL', lambda(SOURCES.url), ['live']],
  ['Lambda, ALB with multi-value headers', lambda(SOURCES.albMulti), ['live', 'address']],
  ['Lambda, ALB', lambda(SOURCES.alb), ['live', 'address', 'repeats']],
  ['Azure', azure, ['live', 'address']],
];
