import { cpus, totalmem } from 'node:os';

/** The number that some percent of the numbers are below. */
export const percentile = (numbers, rank) =>
  numbers.toSorted((a, b) => a - b)[Math.floor((numbers.length * rank) / 100)];

/** The middle of some numbers. */
export const median = (numbers) => percentile(numbers, 50);

/** The hardware and the Node version, in one line. */
export const machine = () =>
  `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`;

/** Prints a Markdown table. */
export function printTable(head, rows) {
  for (const cells of [head, head.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
  console.log();
}
