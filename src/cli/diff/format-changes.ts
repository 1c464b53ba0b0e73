import type { BreakingChange, Witness } from '../../diff/index.js';

interface Group extends Omit<BreakingChange, 'operation'> {
  operations: string[];
}

const OPERATIONS_SHOWN = 3;
const LONGEST_BODY = 600;
// GitHub takes 65,536 characters in a comment.
const LONGEST_MARKDOWN = 60_000;

/** Changes as lines for a terminal. */
export function asText(changes: BreakingChange[]): string[] {
  const groups = grouped(changes);
  return [
    ...groups.flatMap(({ level, rule, message, operations, witness }) => [
      `${level}: ${message} [${rule}]`,
      `  in ${listed(operations)}`,
      ...(witness ? [`  ${captionOf(witness)}:`, ...linesOf(witness).map((line) => `    ${line}`)] : []),
      '',
    ]),
    summaryOf(groups),
  ];
}

/** Changes as a comment on a pull request. Whatever comes from a document stands in code. */
export function asMarkdown(changes: BreakingChange[]): string[] {
  const groups = grouped(changes);
  const lines = [`### ${summaryOf(groups).slice(0, -1)}`];
  let length = 0;
  for (const [index, { level, rule, message, operations, witness }] of groups.entries()) {
    const shown = witness ? linesOf(witness) : [];
    const fence = fenceFor(shown.join(), 3);
    const item = [
      '',
      `- **${level === 'breaking' ? 'Breaking' : 'May break'}** in ${listed(operations, code)}: ${code(message)} (${rule})`,
      ...(witness
        ? [
            '',
            `  ${captionOf(witness)}:`,
            '',
            ...[`${fence}http`, ...shown, fence].map((line) => `  ${line}`),
          ]
        : []),
    ];
    if ((length += item.join().length) > LONGEST_MARKDOWN)
      return [...lines, '', `And ${groups.length - index} more.`];
    lines.push(...item);
  }
  return lines;
}

/** One edit to a shared schema breaks many operations, and is told once. What is certain comes first. */
function grouped(changes: BreakingChange[]): Group[] {
  const groups = new Map<string | number, Group>();
  for (const { operation, ...change } of changes) {
    const key = change.cause ?? change.message;
    const group = groups.get(key);
    if (!group) groups.set(key, { ...change, operations: [operation] });
    else if (change.witness && !group.witness)
      groups.set(key, { ...change, operations: [operation, ...group.operations] });
    else group.operations.push(operation);
  }
  return [...groups.values()].sort((a, b) => Number(b.level === 'breaking') - Number(a.level === 'breaking'));
}

function summaryOf(groups: Group[]): string {
  const certain = groups.filter(({ level }) => level === 'breaking').length;
  const others = groups.length - certain;
  const counted = (count: number): string => `${count} change${count === 1 ? '' : 's'}`;
  const parts = [
    ...(certain > 0 ? [counted(certain).replace(' ', ' breaking ')] : []),
    ...(others > 0 ? [`${counted(others)} that may break`] : []),
  ];
  return `${parts.join(', and ') || 'No breaking changes'}.`;
}

function listed(operations: string[], show = (text: string): string => text): string {
  const all = [...new Set(operations)];
  const more = all.length - OPERATIONS_SHOWN;
  return all.slice(0, OPERATIONS_SHOWN).map(show).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function captionOf({ allowedBy }: Witness): string {
  return allowedBy === 'old'
    ? 'The old document allows this, and the new one does not'
    : 'The new document allows this, and the old one does not';
}

function linesOf(witness: Witness): string[] {
  const { headers, body } = 'request' in witness ? witness.request : witness.response;
  const text =
    typeof body === 'string' && !/json/.test(String(headers['content-type'])) ? body : JSON.stringify(body);
  return [
    'request' in witness
      ? `${witness.request.method} ${witness.request.url}`
      : `HTTP ${witness.response.status}`,
    ...Object.entries(headers).map(([name, value]) => `${name}: ${value}`),
    ...(text === undefined
      ? []
      : [text.length > LONGEST_BODY ? `${text.slice(0, LONGEST_BODY)}… (--json has all)` : text]),
  ];
}

function code(text: string): string {
  const fence = fenceFor(text, 1);
  return fence.length > 1 ? `${fence} ${text} ${fence}` : fence + text + fence;
}

function fenceFor(text: string, least: number): string {
  return '`'.repeat(Math.max(least, ...(text.match(/`+/g) ?? []).map((run) => run.length + 1)));
}
