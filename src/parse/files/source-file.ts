import { pointerStep } from '../../spec/index.js';
import { SEVERITIES, type Diagnostic, type DiagnosticLocation } from '../diagnostic.js';
import { decodeText } from './decode-text.js';
import { parseJson } from './parse-json.js';
import { plainTree } from './plain-tree.js';
import { Unparsable, type Parsed, type Span, type TextProblem } from './span.js';

const EXCERPT_WIDTH = 120;

const CUT_PATTERN = /\bpattern: +([^\s'"#]\S*(?: +[^\s#]\S*)*) +#(?:\S*[[\\(]|.*\$[ \t]*$)/gm;

/** One parsed file, or an object given in place of one. Its value is a JSON tree that nothing changes. */
export class SourceFile {
  readonly value: unknown;
  /** What was wrong with its text. After a syntax error there is no value. */
  readonly diagnostics: Diagnostic[];
  readonly #parsed: Parsed;
  #spans: Span | undefined;
  #lineStarts: number[] | undefined;
  #cutPatterns: Set<string | undefined> | undefined;

  private constructor(
    /** The base of its relative references. */
    readonly url: string,
    /** Its absolute path or URL; `undefined` for an object. */
    readonly name: string | undefined,
    private readonly text: string | undefined,
    parse: () => Parsed,
    readonly isYaml = false,
  ) {
    try {
      this.#parsed = parse();
    } catch (error) {
      if (!(error instanceof Unparsable)) throw error;
      this.#parsed = unparsed(undefined, [error.problem]);
    }
    this.value = this.#parsed.value;
    this.diagnostics = this.#parsed.problems.map(({ offset, relatedOffset, ...problem }) => ({
      ...problem,
      severity: SEVERITIES[problem.code],
      ...this.#locationAt(offset),
      ...(relatedOffset !== undefined && { related: this.#locationAt(relatedOffset) }),
    }));
  }

  static fromObject(url: string, object: object): SourceFile {
    return new SourceFile(url, undefined, undefined, () => unparsed(plainTree(object)));
  }

  /** The content says whether a file is JSON or YAML; its name only settles a doubt. */
  static async fromBytes(url: string, name: string, bytes: Uint8Array): Promise<SourceFile> {
    const { text, problem } = decodeText(bytes);
    if (problem) return new SourceFile(url, name, text, () => unparsed(undefined, [problem]));
    const looksLikeJson = /^\s*(?:[{[]|\/[/*])/.test(text);
    if (!looksLikeJson && /\.(?:md|markdown)$/i.test(url)) {
      return new SourceFile(url, name, text, () => unparsed(text));
    }
    const json = looksLikeJson ? new SourceFile(url, name, text, () => parseJson(text)) : undefined;
    if (json && (json.value !== undefined || /\.json[c5]?$/i.test(url))) return json;
    const { parseYaml } = await import('./parse-yaml.js');
    const yaml = new SourceFile(url, name, text, () => parseYaml(text), true);
    return json && yaml.value === undefined && !/\.ya?ml$/i.test(url) ? json : yaml;
  }

  /** Whether it could not be parsed. */
  get isBroken(): boolean {
    return this.value === undefined && this.diagnostics.length > 0;
  }

  /** The location of the value under some keys, or of the nearest one above it. */
  locate(keys: readonly string[]): DiagnosticLocation {
    const offset = this.text === undefined ? 0 : this.#spanAt(keys).offset;
    return { ...this.#locationAt(offset), pointer: keys.map(pointerStep).join('') };
  }

  /** A number or boolean as it was written: `1.10`, not `1.1`. */
  spelling(keys: readonly string[]): string | undefined {
    return this.text === undefined ? undefined : this.#spanAt(keys).text;
  }

  #spanAt(keys: readonly string[]): Span {
    let span = (this.#spans ??= this.#parsed.spans());
    for (const key of keys) {
      const child = span.children?.get(key);
      if (!child) break;
      span = child;
    }
    return span;
  }

  #locationAt(offset: number): DiagnosticLocation {
    const { text, name } = this;
    if (text === undefined) return {};
    const starts = (this.#lineStarts ??= lineStartsOf(text));
    let line = 0;
    for (let step = 2 ** 30; step >= 1; step /= 2)
      if ((starts[line + step] ?? Infinity) <= offset) line += step;
    const start = starts[line] ?? 0;
    const end = (starts[line + 1] ?? text.length + 1) - 1;
    const from = end - start > EXCERPT_WIDTH ? Math.max(start, offset - EXCERPT_WIDTH / 3) : start;
    const to = Math.min(end, from + EXCERPT_WIDTH);
    const before = from > start ? '…' : '';
    const excerpt = {
      text: `${before}${text.slice(from, to)}${to < end ? '…' : ''}`,
      index: before.length + offset - from,
    };
    return { file: name, line: line + 1, column: offset - start + 1, excerpt };
  }

  /** Whether the text has this `pattern` with no quotes, and then a comment that reads as the rest of it. */
  cutsPattern(pattern: string): boolean {
    const text = (this.isYaml && this.text) || '';
    this.#cutPatterns ??= new Set(Array.from(text.matchAll(CUT_PATTERN), ([, kept]) => kept));
    return !pattern.endsWith('$') && this.#cutPatterns.has(pattern);
  }
}

function unparsed(value: unknown, problems: TextProblem[] = []): Parsed {
  return { value, problems, spans: () => ({ offset: 0 }) };
}

function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return starts;
}
