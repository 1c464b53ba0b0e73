import { median, percentile, printTable } from './report.mjs';
import { LARGE, SMALL } from './subjects.mjs';

export const MAIN_WORKS = ['get', 'post', 'list'];

const [NODE, EXPRESS, REQUESTS] = [
  'as shipped on node:http',
  'as shipped on Express',
  'requests only on node:http',
];
const PAIRS = [
  [NODE, 'Fastify, logged'],
  [NODE, 'Hono with Zod'],
  [EXPRESS, 'Express'],
  [EXPRESS, 'express-openapi-validator'],
  [EXPRESS, 'tsoa'],
  [EXPRESS, 'openapi-backend'],
  [REQUESTS, 'Fastify'],
  [REQUESTS, 'Hono with Zod'],
  [REQUESTS, 'node:http'],
];

const whole = (numbers) => (numbers ? Math.round(median(numbers)).toLocaleString('en') : '');

/** GET / POST / list. The median of the ratios within a round is steadier than the ratio of the medians. */
function ratios(ours, other, connections) {
  if (!ours || !other) return '';
  return MAIN_WORKS.map((work) => {
    const [above, below] = [ours, other].map(({ samples }) => samples[`${work} ${connections}`]);
    return median(above.map((rate, round) => rate / below[round])).toFixed(2);
  }).join(' / ');
}

/** Prints the tables of the performance page. */
export function printResults(subjects) {
  const find = (name, size = SMALL) => subjects.find((one) => one.name === name && one.size === size);
  const main = subjects.filter(({ size, option }) => size === SMALL && !option);
  printTable(
    ['ours', 'against', '32 connections', '1 connection', '1,000 operations'],
    PAIRS.filter((pair) => pair.every((name) => find(name))).map(([ours, other]) => [
      ours,
      other,
      ...[32, 1].map((connections) => ratios(find(ours), find(other), connections)),
      ratios(find(ours, LARGE), find(other, LARGE), 32),
    ]),
  );
  printTable(
    ['1,000 operations against 12', 'GET / POST / list'],
    subjects.filter(({ size }) => size === LARGE).map((one) => [one.name, ratios(one, find(one.name), 32)]),
  );
  printTable(
    ['turned off', 'GET / POST / list'],
    subjects
      .filter(({ option, name }) => option ?? name === REQUESTS)
      .map((one) => [one.option ?? 'all five', ratios(one, find(NODE), 32)]),
  );
  printTable(
    ['server', 'GET/s', 'POST/s', 'list/s', 'invalid/s', 'large/s', 'median ms', 'p99 ms'],
    main.map(({ name, samples }) => [
      name,
      ...[...MAIN_WORKS, 'invalid', 'large'].map((work) => whole(samples[`${work} 32`])),
      ...[50, 99].map((rank) => percentile(samples.latency.flat(), rank).toFixed(1)),
    ]),
  );
  printTable(
    ['server', 'start ms', 'MB, start / loaded', 'start ms at 1,000', 'MB at 1,000'],
    main.map(({ name }) => [name, ...[SMALL, LARGE].flatMap((size) => startCells(find(name, size)))]),
  );
}

function startCells(subject) {
  if (!subject) return ['', ''];
  const { start, loaded } = subject.samples;
  const [milliseconds, megabytes] = ['milliseconds', 'megabytes'].map((key) =>
    whole(start.map((one) => one[key])),
  );
  return [milliseconds, `${megabytes} / ${whole(loaded)}`];
}
