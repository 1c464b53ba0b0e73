import { isObject } from '../spec/index.js';
import { parametersIn, variableOf } from './binding/function-source.js';
import type { RuntimeOptions } from './options.js';

/** Says which keywords of the user's seem to pass every value that they meet. */
export function idleKeywords(document: object, { keywords = {} }: RuntimeOptions): string[] {
  return Object.entries(keywords).flatMap(([name, keyword]) => {
    const [first = '', second = ''] = parametersIn(keyword).map((one) => variableOf(one));
    // ajv gives a keyword its setting first. One that was written for it checks the setting.
    if (
      /^_?schema/i.test(first) ||
      (/^(?:data|val(?:ue)?)$/.test(second) && !/^(?:data|actual|input)$/.test(first))
    )
      return `keywords.${name} seems to take (${first}, ${second}). It is given the value first, then the keyword's setting.`;
    const tests = [
      ...String(keyword).matchAll(
        /typeof ([\w$]+) ?!==? ?["'](string|number)["'] ?(?:\|\||\) ?\{?\s*return true)/g,
      ),
    ];
    const [only, other] = tests.filter(([, subject]) => subject === first).map(([, , type]) => type);
    const types = only && !other ? typesBeside(name, document) : [];
    return types.length > 0 &&
      types.every((type) => typeof type === 'string' && type.replace('integer', 'number') !== only)
      ? `keywords.${name} passes whatever is no ${only}, and stands only in schemas of the type ${types[0]}.`
      : [];
  });
}

function typesBeside(keyword: string, document: object): unknown[] {
  const objects = new Set([document]);
  for (const object of objects)
    for (const value of Object.values(object))
      if (typeof value === 'object' && value !== null) objects.add(value);
  return [...objects].flatMap((one) =>
    isObject(one) && Object.hasOwn(one, keyword) ? [one.type].flat() : [],
  );
}
