import { isPlainObject, unsetIn } from '../spec/index.js';
import type { RuntimeOptions } from './options.js';

/** Says which of the options that hold guards and checks were given so that nothing comes of them. It takes them as the user wrote them. */
export function unreadOptions(given: RuntimeOptions & { handlers?: object }): string[] {
  const { hooks, formats, keywords, limits, errors, handlers } = given;
  const validate = (typeof given.validate === 'object' && given.validate) || {};
  const unset = [
    ...unsetIn(given, ['middleware', 'hooks', 'formats', 'keywords']),
    ...unsetIn(hooks ?? {}, ['beforeHandler']).map((name) => `hooks.${name}`),
    ...unsetIn(validate, ['custom']).map((name) => `validate.${name}`),
  ];
  const tables = {
    ...{ formats, keywords, errors, limits },
    'limits.operations': limits?.operations,
    'validate.custom': validate.custom,
  };
  return [
    ...unset.map(
      (name) => `\`${name}\` has no value, so it checks nothing. Where that is meant, leave it out.`,
    ),
    ...(handlers && !isPlainObject(handlers) && Object.keys(handlers).length === 0
      ? ['`handlers` has no functions of its own. An instance of a class goes in `controllers`.']
      : []),
    ...Object.entries(tables).flatMap(([name, table]) => {
      const unread = table ? inheritedKeys(table) : [];
      return unread.length > 0
        ? `\`${name}\` inherits ${unread.join(', ')}, and only its own properties are read. Give an object literal.`
        : [];
    }),
  ];
}

/** What an object has from its class or its prototype, less the helpers that its own functions call. */
function inheritedKeys(table: object): string[] {
  if (isPlainObject(table)) return [];
  const source = Object.values(table)
    .filter((one) => typeof one === 'function')
    .join();
  const keys: string[] = [];
  for (
    let one = Reflect.getPrototypeOf(table);
    one && Reflect.getPrototypeOf(one);
    one = Reflect.getPrototypeOf(one)
  )
    keys.push(...Object.getOwnPropertyNames(one));
  return keys.filter(
    (key) => key !== 'constructor' && !Object.hasOwn(table, key) && !source.includes(`this.${key}`),
  );
}
