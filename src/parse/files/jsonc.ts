import { printParseErrorCode, visit } from 'jsonc-parser';
import { setOwn } from '../../spec/index.js';
import type { Span } from './span.js';

/** A JSON value and where it stands. */
export interface JsonNode extends Span {
  value: unknown;
  valueOffset: number;
  /** An object's members by key, or an array's items by index. */
  children?: Map<string, JsonNode>;
}

/** What was wanted where a text stops being JSON. */
export type Expected =
  'value' | 'key' | 'colon' | 'comma or }' | 'comma or ]' | 'end' | 'closing quote' | 'escape';

/** Hears of what strict JSON does not have. `expected` and `tooDeep` must throw. */
export interface JsonListener {
  expected(what: Expected, offset: number): never;
  tooDeep(offset: number): never;
  repeated(key: string, node: JsonNode, earlier: JsonNode): void;
  tolerated?(what: string, offset: number): void;
}

const ODD_SPACE = /[^\S \t\r\n]/;
const STRING_COMMENT_OR_SPACE = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\/|([^\S \t\r\n])/g;

/** Reads JSON with the comments and trailing commas that editors allow, for documents and settings alike. */
export function readJsonc(source: string, maxDepth: number, listener: JsonListener): JsonNode {
  // Text that was pasted from a web page has no-break spaces, which the library does not take for spaces.
  const text = ODD_SPACE.test(source)
    ? source.replace(STRING_COMMENT_OR_SPACE, (found, space) => (space ? ' ' : found))
    : source;
  const open: JsonNode[] = [];
  let root: JsonNode | undefined;
  let key: { name: string; offset: number; hasColon?: boolean } | undefined;
  let comma: number | undefined;
  const repeats = new Map<JsonNode, () => void>();

  const begin = (value: unknown, valueOffset: number): JsonNode => {
    const node: JsonNode = { value, valueOffset, offset: key?.offset ?? valueOffset };
    const parent = open.at(-1);
    if (parent?.children) {
      const name = key?.name ?? String(parent.children.size);
      const earlier = parent.children.get(name);
      if (earlier) repeats.set(node, () => listener.repeated(name, node, earlier));
      parent.children.set(name, node);
      setOwn(parent.value as Record<string, unknown>, name, value);
    }
    root ??= node;
    key = comma = undefined;
    return node;
  };
  const enter = (value: object, offset: number): void => {
    if (open.length > maxDepth) listener.tooDeep(offset);
    open.push(Object.assign(begin(value, offset), { children: new Map() }));
  };
  const leave = (): void => {
    if (comma !== undefined) listener.tolerated?.('a comma after the last item', comma);
    comma = undefined;
    repeats.get(open.pop() as JsonNode)?.();
  };
  const expectedNext = (): Expected => {
    const parent = open.at(-1);
    if (!parent) return root ? 'end' : 'value';
    const inArray = Array.isArray(parent.value);
    if (key) return key.hasColon ? 'value' : 'colon';
    if (comma !== undefined || parent.children?.size === 0) return inArray ? 'value' : 'key';
    return inArray ? 'comma or ]' : 'comma or }';
  };

  visit(
    text,
    {
      onObjectBegin: (offset) => enter({}, offset),
      onArrayBegin: (offset) => enter([], offset),
      // The library also ends what the file leaves open, just before it reports that.
      onObjectEnd: (offset) => (text[offset] === '}' ? leave() : undefined),
      onArrayEnd: (offset) => (text[offset] === ']' ? leave() : undefined),
      onObjectProperty: (name, offset) => void (key = { name, offset }),
      onSeparator(character, offset) {
        if (character === ',') comma = offset;
        else if (key) key.hasColon = true;
      },
      onLiteralValue(value: unknown, offset, length) {
        const node = begin(value, offset);
        if (typeof value !== 'string') node.text = text.slice(offset, offset + length);
        repeats.get(node)?.();
      },
      onComment: (offset) => listener.tolerated?.('comments', offset),
      onError(code, offset, length) {
        const name = printParseErrorCode(code);
        const token = text.slice(offset, offset + length);
        if (name === 'InvalidCharacter' && isString(token.replaceAll('\t', '\\t')))
          return listener.tolerated?.('a raw tab in a string', offset);
        if (name === 'UnexpectedEndOfString') listener.expected('closing quote', offset);
        if (['InvalidCharacter', 'InvalidEscapeCharacter', 'InvalidUnicode'].includes(name))
          listener.expected('escape', offset);
        listener.expected(expectedNext(), offset);
      },
    },
    { allowTrailingComma: true },
  );
  return root as JsonNode;
}

function isString(token: string): boolean {
  try {
    return typeof JSON.parse(token) === 'string';
  } catch {
    return false;
  }
}
