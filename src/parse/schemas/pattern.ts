import type { Findings } from '../findings.js';
import type { SourceNode } from '../source-node.js';

const ANCHORS: Record<string, string> = { A: '^', z: '$', Z: '$' };

/** A pattern that JavaScript reads as its author meant, or `undefined`, with a warning, if there is none. */
export function usablePattern(pattern: string, node: SourceNode, findings: Findings): string | undefined {
  if (node.file.cutsPattern(pattern)) {
    const fix = 'Put single quotes round it: in YAML, an unquoted # starts a comment.';
    findings.add('dropped-value', node, `This pattern ends at its #, and is read as ${pattern}`, fix);
  }
  // Read as it stands, `/^a$/` would match nothing at all.
  const literal = /^\/(\^.*)\/([gimsuy]*)$/s.exec(pattern);
  if (literal) return unwrapped(literal[1] as string, literal[2] as string, node, findings);
  if (compiles(pattern, 'u')) return pattern;
  // Without the `u` flag these compile too, but stand for plain letters.
  const isForeign = [...pattern.matchAll(/\\(?:[pP]\{|[^])|\[:[a-z]+:\]/g)].some(([token]) =>
    /^\\(?:[AzZQhR]|[pP]\{)|^\[/.test(token),
  );
  if (!isForeign && compiles(pattern, '')) return pattern;
  const translated = translate(pattern);
  if (compiles(translated, 'u')) {
    const message = `This pattern is written for another language, and is read as ${translated}`;
    findings.add('repaired-value', node, message, 'Write it as an ECMAScript regular expression.');
    return translated;
  }
  const message = 'This pattern is not a regular expression that JavaScript can run, and is not enforced';
  findings.add('unenforced-keyword', node, message, 'Write it as an ECMAScript regular expression.');
  return undefined;
}

function unwrapped(source: string, flags: string, node: SourceNode, findings: Findings): string | undefined {
  const fix = 'Write the expression alone, with no slashes or flags.';
  if (/[ims]/.test(flags)) {
    findings.add('unenforced-keyword', node, 'A pattern cannot have flags, so this is not enforced', fix);
    return undefined;
  }
  findings.add('repaired-value', node, `This pattern has slashes round it, and is read as ${source}`, fix);
  return usablePattern(source, node, findings);
}

function translate(pattern: string): string {
  return pattern
    .replaceAll('(?P<', '(?<')
    .replace(/\\([^])(-(?!\]))?/gu, (all, letter: string, dash = '') => {
      if (Object.hasOwn(ANCHORS, letter)) return `${ANCHORS[letter]}${dash}`;
      if (/[wds]/i.test(letter) && dash) return `\\${letter}\\x2d`;
      if (letter === '-') return `\\x2d${dash}`;
      return /[\da-z^$\\.*+?()[\]{}|/]/i.test(letter) ? all : `${letter}${dash}`;
    });
}

function compiles(pattern: string, flags: string): boolean {
  try {
    new RegExp(pattern, flags);
    return true;
  } catch {
    return false;
  }
}
