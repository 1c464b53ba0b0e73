import { listIn, variableOf } from '../binding/function-source.js';
import { lineageOf } from '../binding/metadata.js';
import type { Token } from './token.js';

const CONSTRUCTOR = /(?<![.\w])constructor\s*\(/;

/**
 * The tokens that `@Inject` put on a class's constructor. A subclass inherits those that it passes on to `super`,
 * which is all of them if it has no constructor of its own.
 */
export function constructorTokensOf(type: object): (Token | undefined)[] {
  return lineageOf(type).reduce<(Token | undefined)[]>((inherited, { parameters, prototype }) => {
    if (parameters.length > 0) return Array.from(parameters, (parameter) => parameter?.token);
    const declared = inherited.length === 0 ? undefined : listIn(prototype.constructor, CONSTRUCTOR);
    const passed = declared && listIn(prototype.constructor, /\bsuper\s*\(/);
    if (!passed || passed.some((argument) => argument.startsWith('...'))) return inherited;
    return declared.map(variableOf).map((variable) => {
      const position = passed.findIndex(
        (argument) => variable && argument.split(/[^\p{ID_Continue}$]+/u).includes(variable),
      );
      return inherited[position];
    });
  }, []);
}
