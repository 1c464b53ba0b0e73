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
  const indirect = passed.map((argument) => variablesBehind(type, argument, variables));
  return variables.map((variable) => {
    const [position = -1] = [direct, indirect]
      .map((lists) => lists.findIndex((names) => names.includes(variable as string)))
      .filter((one) => one >= 0);
    return inherited[position];
  });
}

/** The variables that an expression reads through the constructor's own, as in `const size = limit; super(size)`. */
function variablesBehind(
  type: object,
  expression: string,
  parameters: readonly unknown[],
  depth = 0,
): string[] {
  const assigned = (name: string, start: string): RegExp =>
    new RegExp(
      `${CONSTRUCTOR.source}[^]*?(?<![.\\w$])${name.replaceAll('$', '\\$&')}\\s*=(?![=>])\\s*${start}`,
    );
  const [, holder, key] = /^([\w$]+)\.([\w$]+)$/.exec(expression) ?? [];
  const members = holder && !parameters.includes(holder) && listIn(type, assigned(holder, '\\{'));
  if (members) return variablesIn(`{${members.find((one) => variableOf(one) === key) ?? ''}}`);
  return variablesIn(expression).flatMap((name) => {
    if (parameters.includes(name) || depth > 3) return name;
    const [value = ''] = listIn(type, assigned(name, '')) ?? [];
    return variablesBehind(type, value.split(/[;\n]/)[0] ?? '', parameters, depth + 1);
  });
}
