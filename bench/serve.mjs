// node bench/serve.mjs [--rounds N] [--seconds N] [--only REGEXP] [--sizes 12,1000] [--works get,post] [--chart FILE]
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { chartOf } from './chart.mjs';
import { loadDocument } from './document.mjs';
import { check, load, start } from './load.mjs';
import { buildProject, buildTsoa } from './projects.mjs';
import { median } from './report.mjs';
import { printResults } from './serve-report.mjs';

const flags = ['rounds', 'seconds', 'only', 'sizes', 'works', 'chart'];
const { values } = parseArgs({
  options: Object.fromEntries(flags.map((name) => [name, { type: 'string' }])),
});
const [rounds, seconds] = [Number(values.rounds ?? 15), Number(values.seconds ?? 1)];
const fewerRounds = Math.ceil(rounds / 3);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const work = here('.work');
const script = join(work, 'request.lua');

function kindsAt(size) {
  const at = (path) => join(work, String(size), path);
  const server = (name, ...rest) => [here(`servers/${name}.mjs`), at('openapi.json'), ...rest];
  return [
    { name: 'node:http', args: server('node-http'), validates: false },
    { name: 'ours on node:http', args: [at('ours/node.mjs')] },
    { name: 'ours on node:http, responses checked', args: [at('ours/node.mjs'), 'responses'] },
    { name: 'ours on node:http, plain handlers', args: server('handlers', 'node') },
    { name: 'fastify-openapi-glue', args: server('fastify-openapi-glue') },
    { name: 'Express', args: server('express'), validates: false },
    { name: 'ours on Express', args: [at('ours/express.mjs')] },
    { name: 'ours on Express, responses checked', args: [at('ours/express.mjs'), 'responses'] },
    { name: 'ours on Express, plain handlers', args: server('handlers', 'express') },
    { name: 'express-openapi-validator', args: server('express-openapi-validator') },
    { name: 'tsoa', args: [at('tsoa/main.mjs')] },
    { name: 'openapi-backend', args: server('openapi-backend') },
  ]
    .filter(
      ({ name }) =>
        new RegExp(values.only ?? '').test(name) && (size <= 1000 || name === 'ours on node:http'),
    )
    .map((kind) => ({ validates: true, ...kind, size }));
}

function worksOf({ name, size, validates }) {
  const more =
    size === 12 && !name.includes('plain') ? ['secured', ...(validates ? ['refused'] : []), 'large'] : [];
  return ['get', 'post', ...more].filter((one) => values.works?.split(',').includes(one) ?? true);
}

rmSync(work, { recursive: true, force: true });
const kinds = [];
for (const size of (values.sizes ?? '12,10000,1000').split(',').map(Number)) {
  console.error(`Building for ${size} operations`);
  const [folder, document, wanted] = [join(work, String(size)), loadDocument(size), kindsAt(size)];
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'openapi.json'), JSON.stringify(document));
  await buildProject(join(folder, 'ours'), document);
  if (wanted.some(({ name }) => name === 'tsoa')) await buildTsoa(join(folder, 'tsoa'), document);
  kinds.push(...wanted);
}

const running = new Set();
try {
  for (let round = 1; round <= fewerRounds; round++) {
    console.error(`Starts, round ${round} of ${fewerRounds}`);
    for (const kind of kinds) {
      const server = await started(kind);
      (kind.starts ??= []).push({ ms: server.startMs, megabytes: server.megabytes() });
      await stop(server);
    }
  }
  for (const kind of kinds) {
    kind.startMs = median(kind.starts.map(({ ms }) => ms));
    kind.startMegabytes = median(kind.starts.map(({ megabytes }) => megabytes));
  }
  for (const group of new Set(kinds.map(groupOf)))
    await measure(kinds.filter((kind) => groupOf(kind) === group));
  const soaked = kinds.find(
    ({ name, size }) => name === 'ours on node:http, responses checked' && size === 12,
  );
  printResults(
    kinds,
    soaked && !values.only ? await soak(soaked) : undefined,
    `${rounds} rounds of ${seconds} s (${fewerRounds} for starts, secured, refused and large)`,
  );
  if (values.chart) writeFileSync(values.chart, chartOf(kinds));
} finally {
  await Promise.all([...running].map(stop));
}

async function started({ args }) {
  const server = await start(args);
  running.add(server);
  return server;
}

function stop(server) {
  running.delete(server);
  return server.stop();
}

/** Servers that are compared take turns within seconds, so that a slow moment of the machine hits them all. */
function groupOf({ name, size }) {
  return `${/node:http|fastify/.test(name)} ${size === 1000}`;
}

async function measure(group) {
  for (const kind of group) {
    kind.server = await started(kind);
    await check(kind.name, kind.server, kind.validates);
    kind.samples = Object.fromEntries(worksOf(kind).map((name) => [name, []]));
  }
  for (const name of ['get', 'post', 'secured', 'refused', 'large']) {
    const takers = group.filter(({ samples }) => samples[name]);
    if (takers.length > 0) console.error(`${name}: ${takers.map((kind) => kind.name).join('; ')}`);
    for (const { server } of takers) await load(server, name, name === 'get' ? 5 : 2, script);
    for (let round = 0; round < (name === 'get' || name === 'post' ? rounds : fewerRounds); round++) {
      for (const kind of round % 2 ? takers.toReversed() : takers) {
        kind.samples[name].push(await load(kind.server, name, seconds, script));
        if (name === 'post') kind.megabytes = kind.server.megabytes();
      }
    }
  }
  for (const { server } of group) await stop(server);
}

/** The memory of a fresh server after 200,000 requests, and after a million more. */
async function soak(kind) {
  const server = await started(kind);
  const megabytes = [];
  for (const wanted of [200_000, 1_000_000]) {
    for (let sent = 0, turn = 0; sent < wanted; turn++) {
      if (turn === 200) throw new Error('The server is too slow to take a million requests.');
      sent += (await load(server, turn % 2 ? 'get' : 'post', 2, script)).requests;
    }
    megabytes.push(server.megabytes());
  }
  return megabytes;
}
