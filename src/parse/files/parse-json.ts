import { isDeepStrictEqual } from 'node:util';
import { setOwn } from '../../spec/json.js';
import { duplicateKey, MAX_DEPTH, Unparsable, type Parsed, type Span, type TextProblem } from './span.js';

/** Parses JSON, with the comments and trailing commas that editors allow. */
export function parseJson(text: string): Parsed {
  const scan = (): Parsed => new JsonScanner(text).parse();
  try {
    const value: unknown = JSON.parse(text);
    // JSON.parse keeps the last of two equal keys and says nothing.
    if (keysIn(value, 0) === colonsIn(text)) return { value, problems: [], spans: () => scan().spans() };
  } catch {
    // The scanner says what is wrong and where.
  }
  return scan();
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

const SPACE = /\s*/y;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

class JsonScanner {
  #at = 0;
  readonly #problems: TextProblem[] = [];

  constructor(private readonly text: string) {}

  parse(): Parsed {
    this.#peek();
    const span = { offset: this.#at };
    const value = this.#value(span, 0);
    if (this.#peek() !== undefined) this.#expected('the end of the file');
    return { value, problems: this.#problems, spans: () => span };
  }

  #value(span: Span, depth: number): unknown {
    const first = this.#peek();
    if (first === '"') return this.#string();
    if (first !== '{' && first !== '[') {
      return JSON.parse((span.text = this.#take(LITERAL) || this.#expected('a value')));
    }
    if (depth > MAX_DEPTH) {
      const message = `The document nests more than ${MAX_DEPTH} deep`;
      throw new Unparsable({ code: 'too-complex', offset: this.#at, message, fix: 'Share parts with $ref.' });
    }
    const close = first === '{' ? '}' : ']';
    const result = (first === '{' ? {} : []) as Record<string, unknown>;
    const children = (span.children = new Map<string, Span>());
    this.#at++;
    while (this.#peek() !== close) {
      const child = { offset: this.#at };
      const key = first === '{' ? this.#key() : String(children.size);
      const value = this.#value(child, depth + 1);
      const earlier = children.get(key);
      if (earlier) {
        const same = isDeepStrictEqual(result[key], value);
        this.#problems.push(duplicateKey(key, same, child.offset, earlier.offset));
      }
      children.set(key, child);
      setOwn(result, key, value);
      if (this.#peek() === close) break;
      if (this.#peek() !== ',') this.#expected(`"," or "${close}"`);
      const comma = this.#at++;
      if (this.#peek() === close) this.#tolerate('a comma after the last item', comma);
    }
    this.#at++;
    return result;
  }

  #key(): string {
    if (this.#peek() !== '"') this.#expected('a key in double quotes');
    const key = this.#string();
    if (this.#peek() !== ':') this.#expected('":"');
    this.#at++;
    return key;
  }

  #string(): string {
    const offset = this.#at;
    this.#at = closingQuote(this.text, offset) + 1;
    const quoted = this.text.slice(offset, this.#at);
    if (quoted.includes('\t')) this.#tolerate('a raw tab in a string', offset);
    try {
      return JSON.parse(quoted.replaceAll('\t', '\\t')) as string;
    } catch {
      const open = quoted.includes('\n') || this.#at > this.text.length;
      const message = `This string ${open ? 'is not closed on its line' : 'has a bad escape or a control character'}`;
      const fix = 'Close it with ", and write a line break as \\n and a backslash as \\\\.';
      throw new Unparsable({ code: 'bad-syntax', offset, message, fix });
    }
  }

  /** The next character that is neither space nor comment. */
  #peek(): string | undefined {
    for (;;) {
      this.#take(SPACE);
      const offset = this.#at;
      if (this.text[offset] !== '/' || !this.#take(COMMENT)) return this.text[offset];
      this.#tolerate('comments', offset);
    }
  }

  #take(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    return pattern.test(this.text) ? this.text.slice(this.#at, (this.#at = pattern.lastIndex)) : '';
  }

  #tolerate(what: string, offset: number): void {
    const fix = 'It is read as intended here, but other tools may refuse it.';
    this.#problems.push({ code: 'lenient-syntax', offset, message: `JSON does not allow ${what}`, fix });
  }

  #expected(what: string): never {
    const found = this.text[this.#at];
    throw new Unparsable({
      code: 'bad-syntax',
      offset: found === undefined ? this.text.trimEnd().length : this.#at,
      message: `Expected ${what}, but ${found === undefined ? 'the file ends' : `found ${found}`}`,
      fix: /['‘’“”]/.test(found ?? '')
        ? 'Use straight double quotes.'
        : 'Look for a missing comma, quote or bracket here or just before.',
    });
  }
}
