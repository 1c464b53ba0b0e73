import { isIdentifier } from '../../emit/names/identifier.js';
import { jsonText } from '../../emit/source-text.js';

/** A name as the key of an object literal or a type. */
export function propertyKey(name: string): string {
  // Written plainly, this key would set the prototype.
  if (name === '__proto__') return `[${jsonText(name)}]`;
  return isIdentifier(name) ? name : jsonText(name);
}

/** Any text as one line that can neither end a comment nor drive a terminal. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]+/gu, ' ').replaceAll('*/', '* /');
}
