import { availableParallelism, cpus, totalmem } from 'node:os';

/** The middle of some numbers. */
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** The word for a target's cell. */
export const verdict = (met) => (met ? 'met' : '**missed**');

/** The hardware and the Node version, in one line. */
export const machine = () =>
  `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`;

/** Prints a Markdown table. */
export function printTable(head, rows) {
  for (const cells of [head, head.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
  console.log();
}
