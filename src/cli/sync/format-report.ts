import type { BreakingChange, LoosenedCheck } from '../../diff/index.js';
import { printable } from '../../spec/index.js';
import type { OperationEntry, SyncReport } from './report.js';

const SHOWN = 8;
const FINDINGS_SHOWN = 20;

/** A report as text for a terminal. It stays short however much has changed. */
export function formatReport(
  report: SyncReport,
  flags: { check?: boolean; dryRun?: boolean; migrate?: boolean },
): string {
  const { files, operations, written } = report;
  const operation = ({ method, path, name }: OperationEntry): string =>
    `${method.toUpperCase()} ${path}  ${name}`;
  const done = (participle: string, verb: string): string => (written ? participle : `Would ${verb}`);
  const stubCount = report.stubs.reduce((sum, { methods }) => sum + methods.length, 0);
  const lines = [
    ...section(`Added ${count(operations.added.length, 'operation')}`, operations.added.map(operation)),
    ...section(`Changed ${count(operations.changed.length, 'operation')}`, operations.changed.map(operation)),
    ...section(`Removed ${count(operations.removed.length, 'operation')}`, operations.removed.map(operation)),
    ...section(`${done('Created', 'create')} ${count(files.created.length, 'file')}`, files.created),
    ...section(`${done('Updated', 'update')} ${count(files.updated.length, 'file')}`, files.updated),
    ...section(`${done('Deleted', 'delete')} ${count(files.deleted.length, 'file')}`, files.deleted),
    ...section(
      `${done('Wrote', 'write')} ${count(stubCount, 'stub')} for you to fill in`,
      report.stubs.map(({ file, methods }) => `${file}  ${clip(methods, 4).join(', ')}`),
    ),
    ...section(
      `${done('Migrated', 'migrate')} your code`,
      report.migrated.methods.map(({ from, to }) => `${from} → ${to}`),
      Infinity,
    ),
    ...(report.migrated.patch === ''
      ? []
      : report.migrated.patch.replaceAll('\t', '  ').trimEnd().split('\n')),
    ...section(
      'Your code that the document no longer asks for (left as it is)',
      report.orphans.map(({ file, line, message }) => `${file}:${line}  ${message}`),
      FINDINGS_SHOWN,
    ),
    ...(!flags.migrate && report.orphans.some(({ reason }) => reason === 'renamed' || reason === 'moved')
      ? ['`scaffold sync --migrate` renames and moves methods for you.']
      : []),
    ...changeSection(count(report.breaking.length, 'breaking change'), report.breaking),
    ...changeSection(count(report.loosened.length, 'loosened check'), report.loosened),
    verdict(report, flags),
  ];
  return `${lines.map(printable).join('\n')}\n`;
}

/** Changes as lines under a title. One to a shared schema reaches many operations, and is told once. */
export function changeSection(
  title: string,
  changes: (LoosenedCheck & Partial<BreakingChange>)[],
  hint?: string,
): string[] {
  const byMessage = new Map<string, string[]>();
  for (const { operation, message: words, level } of changes) {
    const message = level === 'may break' ? `${words} (may break)` : words;
    if (!byMessage.has(message)) byMessage.set(message, []);
    byMessage.get(message)?.push(operation);
  }
  const lines = [...byMessage].flatMap(([message, operations]) =>
    operations.length > 3
      ? [`${clip(operations, 2).join(', ')}: ${message}`]
      : operations.map((operation) => `${operation}: ${message}`),
  );
  return section(title, lines, FINDINGS_SHOWN, hint);
}

function verdict(
  { drift, written, operations }: SyncReport,
  flags: { check?: boolean; dryRun?: boolean },
): string {
  const total = count(operations.total, 'operation');
  if (!drift) return `Up to date: ${total}.`;
  if (written) return `Synced ${total}.`;
  if (flags.check) return 'Out of date. Run `scaffold sync`.';
  if (flags.dryRun) return 'Dry run: nothing was written.';
  return 'Nothing was written. To accept the breaking changes, sync without --fail-on-breaking.';
}

function section(title: string, items: string[], limit = SHOWN, hint = ' (--json lists all)'): string[] {
  if (items.length === 0) return [];
  return [`${title}:`, ...clip(items, limit, hint).map((item) => `  ${item}`)];
}

function clip(items: string[], limit: number, hint = ''): string[] {
  return items.length <= limit + 1
    ? items
    : [...items.slice(0, limit), `and ${items.length - limit} more${hint}`];
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}
