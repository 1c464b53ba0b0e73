/** The package that generated code imports. */
export const RUNTIME = 'openapi-scaffold';

/** The first lines of every generated file. */
export const HEADER =
  '// Written by `scaffold sync`. Edits here are lost: change the document.\n/* eslint-disable */\n';

// Characters that end a line, drive a terminal, or make source read in another order than it runs.
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]/gu;

/** JSON on one line, with every character that could mislead a reader or a tool escaped. */
export function jsonText(value: unknown): string {
  return withSafeStrings(JSON.stringify(value));
}

/** One line of code with those characters escaped. They can only be in its strings. */
export function withSafeStrings(code: string): string {
  return code.replace(UNSAFE, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A text as a string literal. */
export function quote(text: string): string {
  const json = jsonText(text);
  return text.includes("'") ? json : `'${json.slice(1, -1).replaceAll('\\"', '"')}'`;
}

/** A text as part of a template literal. */
export function templateText(text: string): string {
  return text.replace(/[\\`]|\$(?=\{)/g, '\\$&');
}

/** What a doc comment says. */
export interface Doc {
  /** Paragraphs. Anything but a string with text in it is left out. */
  text?: unknown[];
  default?: unknown;
  deprecated?: boolean;
}

/** A doc comment and its line break, or nothing where there is nothing to say. */
export function docComment({ text = [], default: value, deprecated }: Doc): string {
  const paragraphs = new Set(text.flatMap((one) => (typeof one === 'string' && one.trim()) || []));
  const lines =
    paragraphs.size === 0
      ? []
      : [...paragraphs]
          .join('\n\n')
          .split(/\r\n?|\n/)
          .map(commentText);
  if (value !== undefined) lines.push(`@default ${commentText(jsonText(value))}`);
  if (deprecated === true) lines.push('@deprecated');
  if (lines.length <= 1) return lines.length === 0 ? '' : `/** ${lines[0]} */\n`;
  return `/**\n${lines.map((line) => (line ? ` * ${line}\n` : ' *\n')).join('')} */\n`;
}

// An `@` that starts a word would be a tag, and `@ts-expect-error` even an order to the compiler.
function commentText(line: string): string {
  return line
    .replace(UNSAFE, ' ')
    .replaceAll('*/', '*\\/')
    .replace(/(?<=^|[\s*/])@/g, '\\@')
    .trimEnd();
}

/** Moves every line but the first one level in. */
export function indent(text: string): string {
  return text.replaceAll('\n', '\n  ');
}

/** An import of some names with its line break, or nothing where there are none. */
export function importLine(keyword: 'import' | 'import type', names: string[], from: string): string {
  if (names.length === 0) return '';
  const flat = `{ ${names.join(', ')} }`;
  const list = flat.length <= 70 ? flat : `{\n${names.map((name) => `  ${name},\n`).join('')}}`;
  return `${keyword} ${list} from ${quote(from)};\n`;
}

/** Any text as one line that can neither end a comment nor drive a terminal. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]+/gu, ' ').replaceAll('*/', '* /');
}
