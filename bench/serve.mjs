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
  // Servers that are compared stand side by side, so that a slow moment of the machine hits both.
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

const running = [];
try {
  for (const kind of kinds) {
    console.error(`Starting ${kind.name} with ${kind.size} operations`);
    const starts = [];
    for (let time = 0; time < Math.min(rounds, 5); time++) {
      await kind.server?.stop();
      running.push((kind.server = await start(kind.args)));
      starts.push(kind.server.startMs);
    }
    kind.startMs = median(starts);
    kind.startMegabytes = kind.server.megabytes();
    await check(kind.name, kind.server, kind.validates);
    kind.samples = Object.fromEntries(worksOf(kind).map((name) => [name, []]));
  }
  // Round 0 warms up. The usual requests go first, so that memory is read before the large bodies.
  for (const [names, count] of [
    [['get', 'post'], rounds],
    [['secured', 'refused', 'large'], fewerRounds],
  ]) {
    for (let round = 0; round <= count; round++) {
      console.error(`Round ${round} of ${count}: ${names.join(', ')}`);
      for (const name of names) {
        for (const kind of kinds.filter(({ samples }) => samples[name])) {
          const sample = load(kind.server, name, round === 0 ? 3 : seconds, script);
          if (round > 0) kind.samples[name].push(sample);
          if (name === 'post') kind.megabytes = kind.server.megabytes();
        }
      }
    }
  }
  const soaked = kinds.find(
    ({ name, size }) => name === 'ours on node:http, responses checked' && size === 12,
  );
  printResults(
    kinds,
    soaked && !values.only ? await soak(soaked.args) : undefined,
    `${rounds} rounds of ${seconds} s (${fewerRounds} for secured, refused and large)`,
  );
  if (values.chart) writeFileSync(values.chart, chartOf(kinds));
} finally {
  await Promise.all(running.map((server) => server.stop()));
}

/** The memory of a fresh server after 200,000 requests, and after a million more. */
async function soak(args) {
  const server = await start(args);
  running.push(server);
  return [200_000, 1_000_000].map((wanted) => {
    for (let sent = 0, turn = 0; sent < wanted && turn < 100; turn++)
      sent += load(server, turn % 2 ? 'get' : 'post', 2, script).requests;
    return server.megabytes();
  });
}
