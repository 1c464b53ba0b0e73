// node bench/serve.mjs [--rounds N] [--only REGEXP] [--sizes 12,1000] [--chart FILE]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chartOf } from './chart.mjs';
import { check, latencies, start, throughput } from './load.mjs';
import { machine } from './report.mjs';
import { MAIN_WORKS, printResults } from './serve-report.mjs';
import { buildSubjects, LARGE, SMALL } from './subjects.mjs';

const TURN_SECONDS = 0.28;
const WARM_UP_SECONDS = 2;
const FIXED_RATE = 300;

const { values } = parseArgs({
  options: {
    rounds: { type: 'string', default: '25' },
    only: { type: 'string', default: '' },
    sizes: { type: 'string', default: `${SMALL},${LARGE}` },
    chart: { type: 'string' },
  },
});
const rounds = Number(values.rounds);
const fewerRounds = Math.ceil(rounds / 5);
const work = mkdtempSync(join(tmpdir(), 'bench-serve-'));
const script = join(work, 'request.lua');
process.setMaxListeners(0).on('exit', () => rmSync(work, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const subjects = await buildSubjects(work, values.sizes.split(',').map(Number), new RegExp(values.only));
const main = subjects.filter(({ size, option }) => size === SMALL && !option);
// This process and wrk keep off the servers' core.
execFileSync('taskset', ['-a', '-p', '-c', '1', String(process.pid)]);

await inTurns(
  'start',
  subjects.filter(({ option }) => !option),
  fewerRounds,
  async ({ args }) => {
    const server = await start(args);
    const sample = { milliseconds: server.startMs, megabytes: server.megabytes() };
    await server.stop();
    return sample;
  },
);
await inTurns('loaded', subjects, 1, async (subject) => {
  const server = (subject.server = await start(subject.args));
  for (const name of MAIN_WORKS) await throughput(server, name, 32, WARM_UP_SECONDS, script);
  const megabytes = server.megabytes();
  await check(subject.name, server, subject.validates);
  return megabytes;
});
for (const name of MAIN_WORKS) {
  await loadInTurns(name, 32, subjects, rounds);
  await loadInTurns(name, 1, main, rounds);
}
await inTurns('latency', main, fewerRounds, ({ server }) => latencies(server, 'get', FIXED_RATE, 2));
await loadInTurns(
  'invalid',
  32,
  main.filter(({ validates }) => validates),
  2 * fewerRounds,
);
await loadInTurns('large', 32, main, 2 * fewerRounds);
for (const { server } of subjects) await server.stop();

console.log(`${machine()}; ${rounds} rounds; latency at ${FIXED_RATE} requests a second\n`);
printResults(subjects);
if (values.chart) writeFileSync(values.chart, chartOf(main));

/** Subjects take short turns, back and forth, so that a slow moment of the machine hits neighbours alike. */
async function inTurns(measure, takers, count, sample) {
  console.error(`Measuring: ${measure}`);
  for (let round = 0; round < count; round++) {
    for (const subject of round % 2 ? takers.toReversed() : takers)
      ((subject.samples ??= {})[measure] ??= []).push(await sample(subject));
  }
}

function loadInTurns(name, connections, takers, count) {
  return inTurns(`${name} ${connections}`, takers, count, ({ server }) =>
    throughput(server, name, connections, TURN_SECONDS, script),
  );
}
