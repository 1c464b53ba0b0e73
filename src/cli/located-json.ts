/** A JSON value and where it stands. Objects have `members`, arrays have `items`. */
export interface LocatedJson {
  value: unknown;
  at: number;
  members?: Map<string, LocatedJson & { keyAt: number }>;
  items?: LocatedJson[];
}

/** Stops with a message about the text at an offset. */
export type Refuse = (at: number, message: string) => never;

const BLANK = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
const SCALAR = /"(?:[^"\\\r\n]|\\.)*"|[\w.+-]+/y;
const MAX_DEPTH = 32;

/** Reads JSON, with the comments and closing commas that editors allow in settings files. */
export function parseLocatedJson(text: string, refuse: Refuse): LocatedJson {
  let at = 0;
  const take = (pattern: RegExp): string => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0] ?? '';
    at += found.length;
    return found;
  };
  const next = (): string | undefined => (take(BLANK), text[at]);
  const expected = (what: string): never =>
    refuse(at, `expected ${what}, but ${at < text.length ? `found ${text[at]}` : 'the file ends'}.`);

  function list(close: string, entry: () => void): void {
    at++;
    while (next() !== close) {
      entry();
      if (next() === ',') at++;
      else if (next() !== close) expected(`a comma or ${close}`);
    }
    at++;
  }

  function scalar(): unknown {
    const start = at;
    const token = take(SCALAR) || expected('a value (text goes in straight double quotes, on one line)');
    try {
      return JSON.parse(token);
    } catch {
      const advice = token.includes('\\')
        ? 'Write / in place of \\.'
        : 'Write true, false, a number or "text".';
      return refuse(start, `${token} is not a JSON value. ${advice}`);
    }
  }

  function read(depth: number): LocatedJson {
    const first = next();
    const start = at;
    if (depth > MAX_DEPTH) refuse(at, 'this is nested too deeply.');
    if (first === '[') {
      const items: LocatedJson[] = [];
      list(']', () => items.push(read(depth + 1)));
      return { at: start, items, value: items.map((item) => item.value) };
    }
    if (first !== '{') return { at: start, value: scalar() };
    const members: NonNullable<LocatedJson['members']> = new Map();
    list('}', () => {
      const keyAt = at;
      const key = text[at] === '"' ? String(scalar()) : expected('a name in straight double quotes');
      if (members.has(key)) refuse(keyAt, `"${key}" is set twice. Keep one.`);
      if (next() !== ':') expected('a colon');
      at++;
      members.set(key, { ...read(depth + 1), keyAt });
    });
    return {
      at: start,
      members,
      value: Object.fromEntries([...members].map(([key, one]) => [key, one.value])),
    };
  }

  const value = read(0);
  if (next() !== undefined) expected('the end of the file');
  return value;
}
