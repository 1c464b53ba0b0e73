import { machine, median, printTable, verdict } from './report.mjs';

const PEERS = ['fastify-openapi-glue', 'express-openapi-validator', 'tsoa', 'openapi-backend'];
const whole = (number) => (number === undefined ? '' : Math.round(number).toLocaleString('en'));

/** The median of one measure of one workload. */
export const medianOf = (kind, work, measure = 'rate') =>
  kind.samples[work] && median(kind.samples[work].map((sample) => sample[measure]));

/** Prints the measurements, then each target and whether it is met. */
export function printResults(kinds, soak, method) {
  console.log(`${machine()}; medians of ${method}\n`);
  for (const size of [...new Set(kinds.map((kind) => kind.size))].sort((a, b) => a - b)) {
    const p99 = (kind) => ['get', 'post'].map((work) => medianOf(kind, work, 'p99')?.toFixed(1)).join(' / ');
    const more = size === 12 ? ['secured', 'refused', 'large'] : [];
    const rows = kinds
      .filter((kind) => kind.size === size)
      .map((kind) => [
        kind.name,
        ...['get', 'post', ...more].map((work) => whole(medianOf(kind, work))),
        p99(kind),
        whole(kind.startMs),
        `${whole(kind.startMegabytes)} / ${whole(kind.megabytes)}`,
      ]);
    printTable(
      [
        `${whole(size)} operations`,
        'GET/s',
        'POST/s',
        ...more.map((work) => `${work}/s`),
        'p99 ms',
        'start ms',
        'MB, start / loaded',
      ],
      rows,
    );
  }
  printTable(['ratio', 'operations', 'GET / POST', 'target', ''], throughputTargets(kinds));
  const rows = [
    ...leastTargets(kinds, 'startMs', 'start', { 12: 0.8, 1000: 0.3 }),
    ...leastTargets(kinds, 'startMegabytes', 'memory at the start', { 12: 1, 1000: 1 }),
    ...leastTargets(kinds, 'megabytes', 'memory under load', { 12: 1, 1000: 1 }),
  ];
  if (soak)
    rows.push([
      'memory after 1,200,000 requests / after 200,000',
      12,
      `${(soak[1] / soak[0]).toFixed(2)}×`,
      'at most 1.05×',
      verdict(soak[1] / soak[0] <= 1.05),
    ]);
  printTable(['ratio', 'operations', 'result', 'target', ''], rows);
}

function throughputTargets(kinds) {
  const find = (name, size) => kinds.find((kind) => kind.name === name && kind.size === size);
  // The median of the ratios within a round, which is steadier than the ratio of the medians.
  const row = (label, ours, other, least) => {
    if (!ours || !other) return [];
    const works = ['get', 'post'].filter((work) => ours.samples[work]);
    const ratios = works.map((work) =>
      median(ours.samples[work].map(({ rate }, round) => rate / other.samples[work][round].rate)),
    );
    const met = ratios.every((ratio) => ratio >= least);
    return [
      [
        label,
        whole(ours.size),
        ratios.map((ratio) => `${ratio.toFixed(2)}×`).join(' / '),
        `${least}×`,
        verdict(met),
      ],
    ];
  };
  const pairs = [
    ['ours on Express', 'Express', 1.1, 2.5],
    ['ours on Express', 'express-openapi-validator', 1.7, 5],
    ['ours on node:http', 'fastify-openapi-glue', 1.2, 1.5],
    ['ours on node:http', 'node:http', 0.8, 0.8],
    ['ours on Express, responses checked', 'ours on Express', 0.9, 0.9],
    ['ours on node:http, responses checked', 'ours on node:http', 0.9, 0.9],
  ];
  return [
    ...pairs.flatMap(([ours, other, ...least]) =>
      [12, 1000].flatMap((size, index) =>
        row(`${ours} / ${other}`, find(ours, size), find(other, size), least[index]),
      ),
    ),
    ...row(
      'ours on node:http / the same with 12 operations',
      find('ours on node:http', 10_000),
      find('ours on node:http', 12),
      0.9,
    ),
  ];
}

function leastTargets(kinds, measure, label, most) {
  return kinds
    .filter(({ name, size }) => name.startsWith('ours') && !name.includes('responses') && size in most)
    .flatMap((ours) => {
      const [best] = kinds
        .filter(({ name, size }) => PEERS.includes(name) && size === ours.size)
        .sort((a, b) => a[measure] - b[measure]);
      if (!best) return [];
      const ratio = ours[measure] / best[measure];
      return [
        [
          `${label}: ${ours.name} / ${best.name}`,
          whole(ours.size),
          `${ratio.toFixed(2)}×`,
          `at most ${most[ours.size]}×`,
          verdict(ratio <= most[ours.size]),
        ],
      ];
    });
}
