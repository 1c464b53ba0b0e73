import fc from 'fast-check';
import { compilePattern } from '../../spec/index.js';
import { formatHint, textHint } from './hints.js';
import { textsMatching } from './patterns.js';
import type { SampleOptions } from './sample-options.js';
import { take } from './sequence.js';
import { boundOf, type ShapeCase } from './shape-cases.js';

/** Longer texts than this are not made: a server may refuse them for their size alone. */
const LONGEST_TEXT = 70_000;

const ODD = fc.oneof(fc.string(), fc.string({ unit: 'grapheme', maxLength: 8 }));

// For a format of the user's own, of which only a test is known.
const GUESSES = ['1', 'a', 'A', '42', 'abc', 'ABC', '123456', 'abcdef', 'a-b', 'a_b', '1.0.0', '#aabbcc', ''];
const GUESSED_FORMATS = ['uuid', 'date', 'date-time', 'time', 'email', 'uri', 'ipv4', 'byte', 'password'];

/** Texts that meet the lengths and patterns of a case, and are likely to meet its formats. */
export function* stringsFor(parts: ShapeCase, options: SampleOptions): Generator<string> {
  const [least, most] = [boundOf(parts, 'minLength'), boundOf(parts, 'maxLength')];
  if (least > Math.min(most, LONGEST_TEXT)) return;
  const patterns = parts.flatMap((part) => (part.pattern === undefined ? [] : compilePattern(part.pattern)));
  const seen = new Set<string>();
  for (const candidate of candidatesFor(parts, options, least)) {
    for (const text of resized(candidate, least, most)) {
      if (seen.has(text) || !patterns.every((pattern) => pattern.test(text))) continue;
      seen.add(text);
      yield text;
    }
  }
}

function* candidatesFor(parts: ShapeCase, options: SampleOptions, length: number): Generator<string> {
  const { random, name } = options;
  const formats = parts.flatMap((part) => part.format ?? part.contentEncoding ?? []);
  const patterns = parts.flatMap((part) => part.pattern ?? []);
  const start = options.size === 'random' ? random.between(0, 999) : 0;
  const hinted = (n: number): string =>
    formats.map((format) => formatHint(format, n)).find(Boolean) ?? textHint(name, n);

  if (options.odd && formats.length === 0 && random.fraction() < 0.5) yield* random.draw(ODD);
  // A pattern such as ^[a-z]+$ takes a hint as it is; one that does not is better served by its own texts.
  for (let n = 0; n < 3; n++) yield hinted(start + n);
  for (const pattern of patterns) yield* textsMatching(pattern, random, length);
  // A pattern may describe only the start or the end of what a format asks for.
  for (const piece of formats.length > 0
    ? patterns.flatMap((one) => [...take(textsMatching(one, random), 2)])
    : []) {
    const hint = hinted(start);
    for (let cut = 0; cut <= hint.length; cut++)
      yield* [hint.slice(0, hint.length - cut) + piece, piece + hint.slice(cut)];
  }
  if (patterns.length > 1) {
    const pieces = patterns.map((pattern) => [...textsMatching(pattern, random)][0] ?? '');
    yield* [pieces.join(''), pieces.toReversed().join('')];
  }
  yield* GUESSES;
  if (formats.includes('email')) yield 'a@b.test';
  yield* GUESSED_FORMATS.map((format) => formatHint(format, start) as string);
  if (patterns.length > 0) return;
  for (let n = 3; n < 1000; n++) yield formats.length > 0 ? hinted(start + n) : n.toString(36);
}

/** A text as it is if its length will do; otherwise cut, or with one of its characters repeated. */
function* resized(text: string, least: number, most: number): Generator<string> {
  const chars = [...text];
  if (chars.length > most) {
    yield chars.slice(0, most).join('').replace(/ $/, 'x');
    yield chars.slice(chars.length - most).join('');
  } else if (chars.length >= least) yield text;
  else {
    for (const at of new Set([chars.length - 1, 0, chars.length >> 1, chars.length - 3])) {
      const filling = (chars[at] ?? 'x').repeat(least - chars.length);
      yield chars.toSpliced(Math.max(at, 0), 0, filling).join('');
    }
    yield text.padEnd(least, 'x');
  }
}
