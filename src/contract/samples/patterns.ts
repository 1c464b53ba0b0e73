import fc from 'fast-check';
import { compilePattern } from '../../spec/index.js';
import type { Random } from './random.js';

const TOKEN =
  /\\[pPu]\{[^}]*\}|\\k<[^>]*>|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\c[A-Za-z]|\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?(?:<?[=!]|<[^>]*>|[a-z-]*:))?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gsu;
const REPEAT = /^(?:([*+])|\{(\d+)(,(\d*))?\})\??$/;
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
const PRINTABLE = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index)).join('');
const FURTHER = 'éÉßñαΩжЖאعअก日あア한٣€😀\t\n';

/** How a pattern is narrowed before fast-check reads it. */
interface Narrowing {
  /** Whether a class of characters is cut down to its letters and digits, if it has any. */
  plain: boolean;
  /** How many times an open repetition runs, at least and at most. */
  repeats: [number, number];
  /** Whether what a lookahead asks for is written out in front. */
  looksAhead?: boolean;
}

/** Texts that are likely to match a pattern, and to be about `length` long if that is given. The caller tests them. */
export function* textsMatching(pattern: string, random: Random, length = 0): Generator<string> {
  const narrowings: Narrowing[] = [
    { plain: true, repeats: [2, 8] },
    { plain: true, repeats: [0, 2] },
    { plain: false, repeats: [Math.ceil(length / 3), Math.max(12, length)] },
    { plain: true, repeats: [1, 3], looksAhead: true },
    { plain: false, repeats: [0, 4] },
  ];
  for (const narrowing of narrowings) {
    const arbitrary = arbitraryOf(pattern, narrowing);
    for (const count of arbitrary ? [1, 12] : [])
      yield* random.draw(arbitrary as fc.Arbitrary<string>, count).map(withRepeatedGroups);
  }
}

function arbitraryOf(pattern: string, narrowing: Narrowing): fc.Arbitrary<string> | undefined {
  try {
    return fc.stringMatching(new RegExp(`^(?:${narrowed(pattern, narrowing)})$`, 'u'));
  } catch {
    // Other narrowings, and the texts that suit the name or the format, are still tried.
    return undefined;
  }
}

// fast-check refuses back-references. These private characters mark groups and references in its output.
const [OPEN, CLOSE, AGAIN] = [0xf0000, 0xf0100, 0xf0200];
const mark = (kind: number, group: number): string => literal(String.fromCodePoint(kind + group));

function withRepeatedGroups(marked: string): string {
  const [starts, groups] = [new Map<number, number>(), new Map<number, string>()];
  let text = '';
  for (const char of marked) {
    const code = char.codePointAt(0) as number;
    const group = code & 0xff;
    if (code - group === OPEN) starts.set(group, text.length);
    else if (code - group === CLOSE) groups.set(group, text.slice(starts.get(group)));
    else text += code - group === AGAIN ? (groups.get(group) ?? '') : char;
  }
  return text;
}

/** Rewrites a pattern without anchors, assertions, references or any class that fast-check may read otherwise. */
function narrowed(pattern: string, { plain, repeats, looksAhead }: Narrowing): string {
  const { flags } = compilePattern(pattern);
  const names: string[] = [''];
  const open: { before: string; group?: number; dropped: boolean }[] = [];
  let source = '';
  for (const token of pattern.match(TOKEN) ?? []) {
    const repeat = REPEAT.exec(token);
    if (token.startsWith('(')) {
      const captures = /^\((?:\?<[^=!].*)?$/.test(token);
      const dropped = /^\(\?<?[=!]$/.test(token) && !(looksAhead && token.endsWith('='));
      open.push({
        before: source,
        group: captures ? names.push(token.slice(3, -1)) - 1 : undefined,
        dropped,
      });
      source = '';
    } else if (token === ')') {
      const { before = '', group, dropped } = open.pop() ?? {};
      const inner = group ? `${mark(OPEN, group)}(?:${source})${mark(CLOSE, group)}` : source;
      source = dropped ? before : `${before}(?:${inner})`;
    } else if (repeat) {
      const [, sign, from = sign === '+' ? 1 : 0, comma, to] = repeat;
      const [least, most] = [Number(from), sign || comma ? Number(to || Infinity) : Number(from)];
      const within = (count: number): number => Math.min(Math.max(count, least), most);
      source += `{${within(repeats[0])},${within(repeats[1])}}`;
    } else if (/^\\(?:[1-9]|k<.*)$/.test(token))
      source += mark(AGAIN, Number(token[1]) || names.indexOf(token.slice(3, -1)));
    else if (/^(?:\||\?\??)$/.test(token)) source += token[0];
    else if (!/^(?:[$^]|\\[bB])$/.test(token)) source += classOf(token, flags, plain);
  }
  return source;
}

/** The characters that one token matches, found by trying them. */
function classOf(token: string, flags: string, plain: boolean): string {
  if (!/^[.[\\]./su.test(token) && token !== '.') return literal(token);
  const matcher = new RegExp(`^${token}$`, flags);
  for (const alphabet of [plain ? LETTERS : '', PRINTABLE, FURTHER]) {
    const matched = [...alphabet].filter((char) => matcher.test(char));
    if (matched.length > 0) return `[${matched.map(literal).join('')}]`;
  }
  return token;
}

function literal(char: string): string {
  return /[\\^$.*+?()[\]{}|/-]/.test(char) ? `\\x${char.charCodeAt(0).toString(16)}` : char;
}
