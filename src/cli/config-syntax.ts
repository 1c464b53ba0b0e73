import { readJsonc, type Expected, type JsonNode } from '../parse/index.js';

/** Stops with a message about the text at an offset. */
export type Refuse = (at: number, message: string) => never;

const MAX_DEPTH = 32;
const A_VALUE = 'a value (text goes in straight double quotes, on one line)';
const EXPECTED: Record<Exclude<Expected, 'escape'>, string> = {
  value: A_VALUE,
  'closing quote': A_VALUE,
  key: 'a name in straight double quotes',
  colon: 'a colon',
  'comma or }': 'a comma or }',
  'comma or ]': 'a comma or ]',
  end: 'the end of the file',
};

/** Reads the JSON of a config file, and words its syntax errors for one. */
export function readConfigJson(text: string, refuse: Refuse): JsonNode {
  return readJsonc(text, MAX_DEPTH, {
    expected(what, at) {
      const [token] = /^(?:"(?:[^"\\\r\n]|\\.)*"|[\w.+-]+)/.exec(text.slice(at)) ?? [];
      if (what === 'escape') return refuse(at, `${token} is not a JSON value. Write / in place of \\.`);
      if (what === 'value' && token)
        return refuse(at, `${token} is not a JSON value. Write true, false, a number or "text".`);
      return refuse(
        at,
        `expected ${EXPECTED[what]}, but ${at < text.length ? `found ${text[at]}` : 'the file ends'}.`,
      );
    },
    tooDeep: (at) => refuse(at, 'this is nested too deeply.'),
    repeated: (key, { offset }) => refuse(offset, `"${key}" is set twice. Keep one.`),
    tolerated(what, at) {
      // In a path, a tab is never meant.
      if (text[at] === '"') refuse(at, `JSON does not allow ${what}.`);
    },
  });
}
