import { formatDiagnostics } from '../../parse/index.js';
import { printable } from '../../spec/index.js';
import { describeFailure } from '../failure.js';
import { formatReport } from './format-report.js';
import { startProgress } from './progress.js';
import type { SyncReport } from './report.js';
import { reportsIn, syncAll, type SyncOptions } from './sync.js';

/** The flags of `scaffold sync`. */
export interface SyncFlags extends Omit<SyncOptions, 'cwd' | 'spec' | 'api' | 'onProgress'> {
  check?: boolean;
  watch?: boolean;
  json?: boolean;
}

/** Runs `scaffold sync`, and gives its exit code. */
export async function runSync(spec: string | undefined, flags: SyncFlags): Promise<number> {
  const cwd = process.cwd();
  const once = (): Promise<SyncReport> => syncAndPrint({ ...flags, cwd, spec });
  if (flags.watch)
    return (await import('./watch.js')).watch(cwd, spec, async () => ({
      sources: reportsIn(await once()).flatMap(({ sources }) => sources),
    }));
  const fails = ({ drift, breaking }: SyncReport): unknown =>
    (flags.check && drift) || (flags.failOnBreaking && breaking.length > 0);
  return reportsIn(await once()).some(fails) ? 1 : 0;
}

async function syncAndPrint(options: SyncFlags & SyncOptions): Promise<SyncReport> {
  const progress = startProgress();
  // Under --watch each report is one line, so that a reader can tell where it ends.
  const printJson = (value: object): void => {
    const text = JSON.stringify(value, undefined, options.watch ? undefined : 2);
    process.stdout.write(`${text.split('\n').map(printable).join('\n')}\n`);
  };
  try {
    const dryRun = options.dryRun === true || options.check === true;
    const report = await syncAll({ ...options, dryRun, onProgress: progress.step }).finally(progress.end);
    if (options.json) {
      printJson(report);
      return report;
    }
    printReport(report, options);
    return report;
  } catch (error) {
    const { diagnostics = [] } = error as { diagnostics?: unknown[] };
    if (options.json) printJson({ error: describeFailure(error).replace(/^error: /, ''), diagnostics });
    throw error;
  }
}

/** Prints a report as text, and those of the further documents under their names. */
export function printReport(report: SyncReport, flags: SyncFlags): void {
  if (report.warnings.length > 0) process.stderr.write(`${formatDiagnostics(report.warnings)}\n\n`);
  for (const note of report.notes) process.stderr.write(`note: ${printable(note)}\n`);
  process.stdout.write(formatReport(report, flags));
  for (const [name, other] of Object.entries(report.apis ?? {})) {
    process.stdout.write(`\n${printable(name)}:\n`);
    printReport(other, flags);
  }
}
