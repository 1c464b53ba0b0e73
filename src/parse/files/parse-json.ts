import { isDeepStrictEqual } from 'node:util';
import { readJsonc, type Expected } from './jsonc.js';
import { duplicateKey, MAX_DEPTH, Unparsable, type Parsed, type TextProblem } from './span.js';

/** Parses JSON, with the comments and trailing commas that editors allow. */
export function parseJson(text: string): Parsed {
  try {
    const value: unknown = JSON.parse(text);
    // JSON.parse keeps the last of two equal keys and says nothing.
    if (keysIn(value, 0) === colonsIn(text)) return { value, problems: [], spans: () => scan(text).spans() };
  } catch {
    // The scanner says what is wrong and where.
  }
  return scan(text);
}

function keysIn(value: unknown, depth: number): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (depth > MAX_DEPTH) return NaN;
  const items = Object.values(value);
  let count = Array.isArray(value) ? 0 : items.length;
  for (const item of items) count += keysIn(item, depth + 1);
  return count;
}

function colonsIn(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x3a) count++;
    else if (code === 0x22) at = closingQuote(text, at);
  }
  return count;
}

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (text.charCodeAt(before) === 0x5c) before--;
    if ((at - before) % 2 === 1) return at;
  }
  return text.length;
}

const EXPECTED: Record<Exclude<Expected, 'closing quote' | 'escape'>, string> = {
  value: 'a value',
  key: 'a key in double quotes',
  colon: '":"',
  'comma or }': '"," or "}"',
  'comma or ]': '"," or "]"',
  end: 'the end of the file',
};

function scan(text: string): Parsed {
  const problems: TextProblem[] = [];
  const root = readJsonc(text, MAX_DEPTH, {
    expected(what, offset) {
      throw new Unparsable(syntaxProblem(text, what, offset));
    },
    tooDeep(offset) {
      const message = `The document nests more than ${MAX_DEPTH} deep`;
      throw new Unparsable({ code: 'too-complex', offset, message, fix: 'Share parts with $ref.' });
    },
    repeated(key, node, earlier) {
      problems.push(
        duplicateKey(key, isDeepStrictEqual(node.value, earlier.value), node.offset, earlier.offset),
      );
    },
    tolerated(what, offset) {
      const fix = 'It is read as intended here, but other tools may refuse it.';
      problems.push({ code: 'lenient-syntax', offset, message: `JSON does not allow ${what}`, fix });
    },
  });
  return { value: root.value, problems, spans: () => root };
}

function syntaxProblem(text: string, what: Expected, offset: number): TextProblem {
  if (what === 'closing quote' || what === 'escape') {
    const message = `This string ${what === 'escape' ? 'has a bad escape or a control character' : 'is not closed on its line'}`;
    const fix = 'Close it with ", and write a line break as \\n and a backslash as \\\\.';
    return { code: 'bad-syntax', offset, message, fix };
  }
  const found = text[offset];
  return {
    code: 'bad-syntax',
    offset: found === undefined ? text.trimEnd().length : offset,
    message: `Expected ${EXPECTED[what]}, but ${found === undefined ? 'the file ends' : `found ${found}`}`,
    fix: /['‘’“”]/.test(found ?? '')
      ? 'Use straight double quotes.'
      : 'Look for a missing comma, quote or bracket here or just before.',
  };
}
