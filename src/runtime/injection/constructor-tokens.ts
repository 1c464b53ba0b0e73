import { listIn, variableOf } from '../binding/function-source.js';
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
  return declared.map(variableOf).map((variable) => {
    const position = passed.findIndex(
      (argument) => variable && argument.split(/[^\p{ID_Continue}$]+/u).includes(variable),
    );
    return inherited[position];
  });
}
