import { isAbsolute, relative } from 'node:path';
import { printable } from '../spec/index.js';
import type { Diagnostic, DiagnosticLocation } from './diagnostic.js';

const ERRORS_SHOWN_PER_CODE = 20;
const LOCATIONS_SHOWN = 3;

/** Diagnostics as text for a terminal: each error in full, then the warnings, grouped by code. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[]): string {
  const groups = (severity: Diagnostic['severity']): Diagnostic[][] => {
    const byCode = new Map<string, Diagnostic[]>();
    for (const one of diagnostics) {
      if (one.severity !== severity) continue;
      if (!byCode.has(one.code)) byCode.set(one.code, []);
      byCode.get(one.code)?.push(one);
    }
    return [...byCode.values()];
  };
  const blocks = [...groups('error').flatMap(errorBlocks), groups('warning').flatMap(warningLines)];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join('\n'))
    .join('\n\n');
}

function errorBlocks(group: Diagnostic[]): string[][] {
  const blocks = group
    .slice(0, ERRORS_SHOWN_PER_CODE)
    .map((error) => [
      headline(error),
      ...excerptLines(error),
      ...(error.related ? [`  and ${formatLocation(error.related)}`, ...excerptLines(error.related)] : []),
      ...(error.fix ? [`  fix: ${error.fix}`] : []),
    ]);
  const rest = group.slice(ERRORS_SHOWN_PER_CODE);
  return rest.length > 0 ? [...blocks, [moreLine(rest)]] : blocks;
}

function warningLines([first, ...rest]: Diagnostic[]): string[] {
  if (!first) return [];
  return [
    headline(first),
    ...(rest.length > 0 ? [`  ${moreLine(rest)}`] : []),
    ...(first.fix ? [`  fix: ${first.fix}`] : []),
  ];
}

function headline(one: Diagnostic): string {
  const location = formatLocation(one);
  return `${location && `${location}: `}${one.severity}: ${one.message} [${one.code}]`;
}

function moreLine(rest: Diagnostic[]): string {
  const locations = rest.slice(0, LOCATIONS_SHOWN).map(formatLocation).join(', ');
  return `and ${rest.length} more of this kind: ${locations}${rest.length > LOCATIONS_SHOWN ? ', …' : ''}`;
}

function formatLocation({ file, pointer, line, column }: DiagnosticLocation): string {
  const near = file !== undefined && isAbsolute(file) ? relative(process.cwd(), file) : undefined;
  const name = near && !near.startsWith('..') ? near : (file ?? '');
  if (line !== undefined) return `${name}:${line}:${column ?? 1}`;
  return pointer ? `${name}#${pointer}` : name;
}

function excerptLines({ excerpt, line }: DiagnosticLocation): string[] {
  if (!excerpt) return [];
  const text = excerpt.text.replaceAll('\t', ' ');
  const indent = [...printable(text.slice(0, excerpt.index))].length;
  return [`  ${line} | ${text}`, `  ${' '.repeat(String(line).length)} | ${' '.repeat(indent)}^`];
}
