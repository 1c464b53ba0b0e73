// Comments and strings are matched whole, so that the brackets and commas in them do not count.
const TOKEN = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`|[^]/g;

/** The texts between the commas of the list that `opening`, which ends in a bracket, first opens in a function's source. */
export function listIn(code: unknown, opening: RegExp): string[] | undefined {
  const source = typeof code === 'function' ? Function.prototype.toString.call(code) : '';
  const start = opening.exec(source);
  if (!start) return undefined;
  const items = [''];
  let depth = 0;
  for (const [token] of source.slice(start.index + start[0].length).matchAll(TOKEN)) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token) && depth-- === 0) break;
    if (token === ',' && depth === 0) items.push('');
    else if (!/^\/[/*]/.test(token)) items[items.length - 1] += token;
  }
  return items.map((item) => item.trim()).filter(Boolean);
}

/** The name in a parameter's declaration. One that is destructured or a rest has none. */
export function variableOf(declaration: string | undefined): string | undefined {
  return /^[\p{ID_Continue}$]+/u.exec(declaration ?? '')?.[0];
}

/** The declarations of a function's parameters. */
export function parametersIn(code: unknown): string[] {
  const source = typeof code === 'function' ? Function.prototype.toString.call(code) : '';
  const [, lone] = /^(?:async\s+)?([\p{ID_Continue}$]+)\s*=>/u.exec(source) ?? [];
  return lone ? [lone] : (listIn(code, /\(/) ?? []);
}

// Texts, patterns, the names of properties and the keys of objects. A minifier renames none of them.
const NO_VARIABLE =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?<=^|[(,=:[]\s*)\/(?:[^/\\]|\\.)+\/\w*|(?<!\.)\.[\p{ID_Continue}$]+|(?<=[{,]\s*)[\p{ID_Continue}$]+\s*:/gu;

/** The names of the variables that an expression reads. */
export function variablesIn(expression: string): string[] {
  const code = expression.replace(
    /`(?:[^`\\]|\\.)*`/g,
    (text) => text.match(/(?<=\$\{)[^}]*/g)?.join(' ') ?? ' ',
  );
  return code.replace(NO_VARIABLE, ' ').match(/[\p{ID_Continue}$]+/gu) ?? [];
}
