import { listIn, variableOf, variablesIn } from '../binding/function-source.js';
import { lineageOf } from '../binding/metadata.js';
import type { Token } from './token.js';

type Tokens = (Token | undefined)[];

const CONSTRUCTOR = /(?<![.\w])constructor\s*\(/;

let kept: typeof passedToSuper | undefined;

/** Keeps the reading of constructors in a lean bundle. `@Inject` calls it. */
export function keepConstructorReading(): void {
  kept = passedToSuper;
}

/**
 * The tokens that `@Inject` put on a class's constructor. A subclass inherits those that it passes on to `super`,
 * which is all of them if it has no constructor of its own.
 */
export function constructorTokensOf(type: object): Tokens {
  const read = (globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN ? kept : passedToSuper;
  return lineageOf(type).reduce<Tokens>((inherited, { parameters, prototype }) => {
    if (parameters.length > 0) return Array.from(parameters, (parameter) => parameter?.token);
    return read?.(prototype.constructor, inherited) ?? inherited;
  }, []);
}

/** A parent's tokens in the order of a subclass's parameters, where its source shows that. */
function passedToSuper(type: object, inherited: Tokens): Tokens | undefined {
  const declared = inherited.length === 0 ? undefined : listIn(type, CONSTRUCTOR);
  const passed = declared && listIn(type, /\bsuper\s*\(/);
  if (!passed || passed.some((argument) => argument.startsWith('...'))) return undefined;
  const variables = declared.map(variableOf);
  const direct = passed.map(variablesIn);
  const behind = passed.map((argument) => variableBehind(type, argument, variables));
  return variables.map((variable = '') => {
    const position = direct.findIndex((names) => names.includes(variable));
    return inherited[position < 0 ? behind.indexOf(variable) : position];
  });
}

/** The variable that an expression only passes on, as in `const size = limit; super(size)`, or through an object. */
function variableBehind(
  type: object,
  expression: string,
  parameters: readonly unknown[],
  depth = 0,
): string | undefined {
  const [, name, key] = /^([\w$]+)(?:\.([\w$]+))?\s*(?:$|[;\n]|\?\?|\|\|)/.exec(expression.trim()) ?? [];
  if (!name || depth > 4) return undefined;
  if (parameters.includes(name)) return key ? undefined : name;
  const assignment = `${CONSTRUCTOR.source}[^]*?(?<![.\\w$])${name.replaceAll('$', '\\$&')}\\s*=(?![=>])`;
  // With a key, the list is that of the first object in the value, which may stand in a call such as Object.freeze.
  const list = listIn(type, new RegExp(key ? `${assignment}[^;{]*(?:\\{\\}[^;{]*)?\\{` : assignment)) ?? [];
  const value = key ? list.find((one) => variableOf(one) === key)?.replace(/^[\w$]+\s*:/, '') : list[0];
  // A member that came by a spread.
  if (key && value === undefined) return variablesIn(list.join()).find((one) => one === key);
  return variableBehind(type, value ?? '', parameters, depth + 1);
}
