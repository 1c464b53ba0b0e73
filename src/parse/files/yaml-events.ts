import { parseEvents, YAMLException, type Event } from 'js-yaml';
import { MAX_DEPTH, Unparsable, type TextProblem } from './span.js';

const PADDING = ' '.repeat(128);
const OFFSETS = ['start', 'valueStart', 'valueEnd', 'anchorStart', 'anchorEnd', 'tagStart', 'tagEnd'];
// Each line that is indented too little costs another parse.
const MAX_PARSED_CHARACTERS = 50_000_000;

/**
 * The events of a YAML text. Most parsers take control characters in text, and too little indentation
 * inside quotes and brackets; js-yaml does not. So it reads a mended copy, and its offsets are mapped back.
 */
export function yamlEvents(text: string): { events: Event[]; problems: TextProblem[] } {
  const printable = text.replace(/[\x7f-\x9f]/g, '_');
  const problems: TextProblem[] = [];
  let padded: number[] = [];
  let first: Unparsable | undefined;
  for (let parsed = 0; ; parsed += text.length) {
    const mended = [0, ...padded].map((start, at) => printable.slice(start, padded[at])).join(PADDING);
    try {
      const events = parseEvents(mended, { maxDepth: MAX_DEPTH });
      if (padded.length > 0) for (const event of events) mapBack(event, padded);
      return { events, problems };
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const offset = originalOffset(error.mark?.position ?? 0, padded);
      const line = text.lastIndexOf('\n', offset - 1) + 1;
      const isMendable = error.reason === 'deficient indentation' && !padded.includes(line);
      // After a quote that was never closed, the first complaint is the nearest to it.
      if (!isMendable || parsed > MAX_PARSED_CHARACTERS) throw first ?? explained(text, offset, error.reason);
      const closers = [...text.matchAll(/^ *[\]}]/gm)].map((match) => match.index);
      if (!closers.includes(line)) {
        first ??= explained(text, offset, 'a quote or bracket above is still open');
        const message = 'This line continues a quote or bracket above, and is indented too little for that';
        problems.push({ code: 'lenient-syntax', offset, message, fix: 'Indent it, or close what is open.' });
      }
      padded = [...new Set([...padded, ...closers, line])].sort((a, b) => a - b);
    }
  }
}

function mapBack(event: Event, padded: number[]): void {
  const offsets = event as unknown as Record<string, number | undefined>;
  for (const key of OFFSETS) {
    const offset = offsets[key];
    if (offset !== undefined && offset > 0) offsets[key] = originalOffset(offset, padded);
  }
}

function originalOffset(offset: number, padded: number[]): number {
  let [before, most] = [0, padded.length];
  while (before < most) {
    const middle = (before + most) >> 1;
    if ((padded[middle] as number) + middle * PADDING.length < offset) before = middle + 1;
    else most = middle;
  }
  return Math.max(padded[before - 1] ?? 0, offset - before * PADDING.length);
}

const FIXES: [reason: RegExp, fix: string][] = [
  [/\btab/, 'Indent with spaces.'],
  [
    /escape|hexadecimal/,
    'Between double quotes a backslash starts an escape. Use single quotes, or double the backslash.',
  ],
];

function explained(text: string, offset: number, reason: string): Unparsable {
  const before = text.slice(0, text.indexOf('\n', offset) + 1 || undefined);
  const noBreak = /^ *(?:[\w$/{}.-]+:|-)?\u00a0/m.exec(before);
  if (noBreak) return noBreakSpace(noBreak.index + noBreak[0].length - 1);
  if (text.trimStart().startsWith('```')) {
    return badSyntax(
      text.indexOf('`'),
      'The document is inside a Markdown code fence',
      'Remove the ``` lines.',
    );
  }
  const fix =
    FIXES.find(([pattern]) => pattern.test(reason))?.[1] ??
    'Check the indentation here and just above, and quote text that holds ": " or " #" or starts with a symbol.';
  return badSyntax(offset, `This is not valid YAML: ${reason}`, fix);
}

/** The error for a space that was pasted from a web page. */
export function noBreakSpace(offset: number): Unparsable {
  return badSyntax(
    offset,
    'This is a no-break space, which YAML takes for a letter',
    'Type an ordinary space.',
  );
}

/** A syntax error at an offset. */
export function badSyntax(offset: number, message: string, fix: string): Unparsable {
  return new Unparsable({ code: 'bad-syntax', offset, message, fix });
}
