import { jsonText } from '../source-text.js';

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

// Reserved words, built-in types, and words that start something else where a type is expected.
const NOT_TYPE_NAMES = new Set(
  `break case catch class const continue debugger default delete do else enum export extends false finally for
  function if import in instanceof new null return super switch this throw true try typeof var void while with
  await implements interface let package private protected public static yield
  any bigint boolean never number object string symbol undefined unknown
  as infer intrinsic keyof readonly unique`.split(/\s+/),
);

// A method with one of these names would change what the language or a library does with the instance.
const NOT_METHOD_NAMES = new Set([...Object.getOwnPropertyNames(Object.prototype), 'then', 'toJSON']);

const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|(?:com|lpt)\d)$/;
const STEM_LENGTH = 48;

/** Whether a text can stand as a property name without quotes. */
export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text);
}

/** Whether a type can be declared, and referred to, by this name. */
export function isTypeName(text: string): boolean {
  return isIdentifier(text) && !NOT_TYPE_NAMES.has(text);
}

/** The words of a text, in any script. */
export function wordsOf(text: string): string[] {
  return text.normalize('NFKC').match(/(?:(?!\p{Pc}|\p{Cf})\p{ID_Continue})+/gu) ?? [];
}

/** `pet-store` as `PetStore`. Empty where the text has no words. */
export function pascalCase(text: string): string {
  const words = wordsOf(text).map((word) => word.replace(/^./u, (first) => first.toUpperCase()));
  return startable(words.join(''));
}

/** `Get-pet` as `getPet`, and `HTTPStatus` as `httpStatus`. Empty where the text has no words. */
export function camelCase(text: string): string {
  const [first = '', ...rest] = wordsOf(text);
  const lower = first.replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}{2})|^\p{Lu}+/u, (start) => start.toLowerCase());
  return startable(lower + pascalCase(rest.join(' ')).replace(/^_/, ''));
}

/** An identifier, changed if a class cannot safely have a method of that name. */
export function methodName(identifier: string): string {
  return NOT_METHOD_NAMES.has(identifier) ? `${camelCase(identifier)}Operation` : identifier;
}

/** `PetStore` as `pet-store`: short, in one case, and never the name of a Windows device. */
export function fileStem(name: string): string {
  const words = wordsOf(name.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' '));
  // By way of upper case, because file systems that ignore case take `ß` for `ss`.
  const folded = words.join('-').toUpperCase().toLowerCase().normalize('NFC');
  const stem = [...folded].slice(0, STEM_LENGTH).join('').replace(/-$/, '');
  return WINDOWS_DEVICE.test(stem) ? `${stem}-api` : stem;
}

function startable(name: string): string {
  return name === '' || isIdentifier(name) ? name : `_${name}`;
}

/** A name as the key of an object literal or a type. */
export function propertyKey(name: string): string {
  // Written plainly, this key would set the prototype.
  if (name === '__proto__') return `[${jsonText(name)}]`;
  return isIdentifier(name) ? name : jsonText(name);
}
