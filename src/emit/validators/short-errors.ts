const START = ': (kit, schema) => {';
// Strings are matched too, so that text from the document which looks like one of the others is left alone.
const STRING_OR_ERROR =
  /"(?:[^"\\]|\\.)*"|const err\d+ = |;if\(vErrors === null\)\{vErrors = \[err\d+\];\}else \{vErrors\.push\(err\d+\);\}/g;

/** The text of `validators.ts` with each of ajv's errors noted in one short statement. */
export function withShortErrors(text: string): string {
  return text.replace(/^( +'(?:[^'\\\n]|\\.)*')(.*)$/gm, (line, key: string, code: string) =>
    code.startsWith(START)
      ? key +
        code.replace(STRING_OR_ERROR, (found) =>
          found.startsWith('"') ? found : found.startsWith(';') ? ');' : '(vErrors ??= []).push(',
        )
      : line,
  );
}
