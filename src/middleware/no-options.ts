import { isPlainObject } from '../spec/index.js';

/** Throws if a function that takes no options was given some, such as those of another library. */
export function requireNoOptions(name: string, [given]: readonly unknown[]): void {
  if (isPlainObject(given) && Object.keys(given).length > 0)
    throw new TypeError(`${name}() takes no options, so ${Object.keys(given).join(', ')} would do nothing.`);
}
