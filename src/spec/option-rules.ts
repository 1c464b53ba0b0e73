import { getOwn, isObject } from './json.js';
import { didYouMean } from './nearest-name.js';

/** Throws a `TypeError` that calls a value by `name`, unless the value is of the right kind. */
export type Rule = (value: unknown, name: string) => void;

/** A rule for each option. The compiler finds an option that has none. */
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

/** The kind of a value, for messages. It never quotes the value, which may be a secret. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined || typeof value === 'boolean') return String(value);
  if (Number.isNaN(value)) return 'NaN';
  if (value === '') return 'an empty string';
  if (isThenable(value)) return 'a promise';
  if (Array.isArray(value)) return 'an array';
  if (typeof value !== 'object') return `a ${typeof value}`;
  return isPlainObject(value) ? 'an object' : `an instance of ${value.constructor?.name}`;
}

/** Whether `await` would wait for a value. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Whether a value is an object literal, and not an array or an instance of a class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  // Under Jest, an object may come from another realm, with another `Object.prototype`.
  return isObject(value) && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;
}

/** Keeps a promise that nobody will wait for from ending the process. Anything else is left alone. */
export function ignoreRejection(value: unknown): void {
  if (value instanceof Promise) value.catch(() => {});
}

/** What a callback returned, where it had to decide at once. Throws on a promise, which would count as yes. */
export function settled<T>(verdict: T, callback: string): T {
  if (!isThenable(verdict)) return verdict;
  verdict.then(undefined, () => {});
  throw new TypeError(`${callback} returned a promise, but must decide at once.`);
}

/** A rule from a test. `what` continues "must be". */
export function must(what: string, test: (value: unknown) => boolean): Rule {
  return (value, name) => {
    if (test(value)) return;
    ignoreRejection(value);
    throw new TypeError(`${name} must be ${what}, not ${kindOf(value)}.`);
  };
}

/** For an option that is checked elsewhere. */
export const anything: Rule = () => {};
export const aBoolean = must('true or false', (value) => typeof value === 'boolean');
export const aString = must('a string', (value) => typeof value === 'string');
export const aNumber = must('a number', (value) => typeof value === 'number' && !Number.isNaN(value));
export const aFunction = must('a function', (value) => typeof value === 'function');
export const anObject = must(
  'an object',
  (value) =>
    isObject(value) && !isThenable(value) && !(Symbol.iterator in value) && !(value instanceof RegExp),
);

/** For a function whose result is used at once. */
export const aSyncFunction: Rule = (value, name) => {
  aFunction(value, name);
  if (Object.prototype.toString.call(value) === '[object AsyncFunction]')
    throw new TypeError(`${name} must not be async: its promise would always count as yes.`);
};

/** A rule that allows only some values. */
export function oneOf(...values: unknown[]): Rule {
  return (value, name) => {
    if (values.includes(value)) return;
    const given = typeof value === 'string' ? JSON.stringify(value) : kindOf(value);
    throw new TypeError(
      `${name} must be ${values.map((one) => JSON.stringify(one)).join(' or ')}, not ${given}.`,
    );
  };
}

/** A rule for an array. */
export function listOf(item: Rule): Rule {
  return (value, name) => {
    must('an array', Array.isArray)(value, name);
    for (const [index, one] of (value as unknown[]).entries()) item(one, `${name}[${index}]`);
  };
}

/** A rule for an object with any keys. */
export function recordOf(member: Rule): Rule {
  return (value, name) => {
    anObject(value, name);
    for (const [key, one] of Object.entries(value as object)) member(one, `${name}.${key}`);
  };
}

/** Those of some options that are given, but as `undefined` or `null`: as a rule, a look-up that found nothing. */
export function unsetIn(options: object, names: readonly string[]): string[] {
  return names.filter((name) => name in options && (Reflect.get(options, name) ?? undefined) === undefined);
}

/** A rule for an object with only known keys. `advice` says what to write in place of keys that other libraries have. */
export function optionsOf(rules: Record<string, Rule>, advice: Record<string, string> = {}): Rule {
  return (value, name) => void checkOptions(value, rules, name, advice);
}

/**
 * Refuses an unknown option, or one of the wrong kind, since either would be ignored in silence.
 * Gives the options that are set: `undefined` and `null` leave an option to its default.
 */
export function checkOptions<Options>(
  options: Options,
  rules: Record<string, Rule>,
  name: string,
  advice: Record<string, string> = {},
): Options {
  anObject(options, name);
  const known = Object.keys(rules);
  const unknown = Object.keys(options as object).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const fix =
      getOwn(advice, unknown) ?? (didYouMean(unknown, known).trim() || `It takes ${known.join(', ')}.`);
    throw new TypeError(`${name} has no option ${JSON.stringify(unknown)}. ${fix}`);
  }
  const set = known
    .map((key) => [key, Reflect.get(options as object, key)] as const)
    .filter(([, value]) => value !== undefined && value !== null);
  for (const [key, value] of set) rules[key]?.(value, `${name}${name.endsWith(')') ? ': ' : '.'}${key}`);
  return Object.fromEntries(set) as Options;
}
