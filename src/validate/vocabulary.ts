import {
  anything,
  aSyncFunction,
  checkOptions,
  didYouMean,
  isObject,
  must,
  oneOf,
  recordOf,
  STANDARD_KEYWORDS,
  type Rule,
  type Rules,
} from '../spec/index.js';
import type { Format } from './formats.js';

/** Checks a keyword of the user's own. Gives `true`, or `false` or a message such as `must be even`. */
export type Keyword = (value: unknown, setting: unknown) => boolean | string;

/** What a user adds to JSON Schema. */
export interface Vocabulary {
  /** Formats of your own, or replacements for ours. */
  formats?: Record<string, Format>;
  /** Schema keywords of your own. */
  keywords?: Record<string, Keyword>;
}

const NONSENSE = 'not ( one';

const aTest: Rule = (value, name) => (value instanceof RegExp ? undefined : aSyncFunction(value, name));

const aFormat: Rule = (value, name) => {
  if (typeof value === 'function' || value instanceof RegExp) return aTest(value, name);
  must('a RegExp, a function or { type, validate }', (one) => isObject(one) && 'validate' in one)(
    value,
    name,
  );
  checkOptions(value, { type: oneOf('string', 'number'), validate: aTest, compare: anything }, name);
};

/** The rules of the options `formats` and `keywords`. */
export const VOCABULARY_RULES: Rules<Vocabulary> = {
  formats: recordOf(aFormat),
  keywords(value, name) {
    recordOf(aSyncFunction)(value, name);
    const standard = Object.keys(value as object).find(
      (key) => STANDARD_KEYWORDS.has(key) || key.startsWith('$'),
    );
    if (standard)
      throw new TypeError(
        `${name}.${standard} would never be called, since JSON Schema has that keyword. Use validate.custom.`,
      );
  },
};

/** Says which formats and keywords of the user's never run, since the document does not have them. */
export function unusedVocabulary(document: object, { formats = {}, keywords = {} }: Vocabulary): string[] {
  if (Object.keys({ ...formats, ...keywords }).length === 0) return [];
  const used = { formats: new Set<string>(), keywords: new Set<string>() };
  const misplaced = new Set<string>();
  const objects = new Set([document]);
  for (const object of objects) {
    for (const [key, value] of Object.entries(object)) {
      used.keywords.add(key);
      if (Object.hasOwn(keywords, key) && holdsSchemas(object)) misplaced.add(key);
      if (key === 'format' && typeof value === 'string') used.formats.add(value);
      if (typeof value === 'object' && value !== null) objects.add(value as object);
    }
  }
  const unused = (['formats', 'keywords'] as const).flatMap((kind) =>
    Object.keys({ formats, keywords }[kind])
      .filter((name) => !used[kind].has(name))
      .map((name) =>
        `${kind}.${name} checks nothing, since no schema uses it. ${didYouMean(name, used[kind])}`.trim(),
      ),
  );
  const advice =
    'stands beside a `schema`, or on an operation, where it checks nothing. Move it into the schema.';
  return [...unused, ...[...misplaced].map((name) => `The keyword ${name} ${advice}`)];
}

/** Says which of the user's formats replace one of ours, and take a text that none of ours does. They were meant to add to it. */
export function laxReplacements({ formats = {} }: Vocabulary, isOurs: (name: string) => boolean): string[] {
  const takesNonsense = (format: Format): boolean => {
    const test = typeof format === 'function' || format instanceof RegExp ? format : format.validate;
    try {
      return test instanceof RegExp ? NONSENSE.search(test) >= 0 : test(NONSENSE as never) === true;
    } catch {
      return false;
    }
  };
  return Object.entries(formats)
    .filter(([name, format]) => isOurs(name) && takesNonsense(format))
    .map(
      ([name]) =>
        `formats.${name} replaces the built-in check, and takes ${JSON.stringify(NONSENSE)}. To add to that check, use a keyword or validate.custom.`,
    );
}

/** Whether an object is a parameter, a header, a body, a media type or an operation, and so no schema itself. */
function holdsSchemas(object: object): boolean {
  return ['schema', 'content', 'responses'].some((key) => isObject(Reflect.get(object, key)));
}
