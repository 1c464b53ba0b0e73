import {
  isObject,
  PARAMETER_GROUPS,
  setOwn,
  type SchemaObject,
  type SecuritySchemeObject,
} from '../spec/index.js';
import type { Finding } from '../validate/index.js';
import {
  decodingOnly,
  fieldKeys,
  Invalid,
  leniently,
  ValueReader,
  type ParameterSource,
  type ReadOptions,
} from '../wire/index.js';
import { isStandard, stripsUndeclared, type AnySchema, type Group } from './contract.js';

/** Brings one group of a request's parameters to the form in which its contract names them. Gives what is wrong. */
export type GroupReader = (source: ParameterSource, values: Record<string, unknown>) => Finding[];

// What each parameter's own reader has checked already, and what checks nothing.
const SETTLED =
  /^(?:type|properties|required|allOf|\$.*|title|description|default|examples?|deprecated|x-.*)$/;
const OF_OTHERS = ['additionalProperties', 'unevaluatedProperties', 'patternProperties'] as const;

/** The names that a schema spells with capitals, though a request's headers are in lower case. */
export function capitalisedIn(parts: readonly SchemaObject[] = []): string[] {
  return declaredIn(parts).filter((name) => name !== name.toLowerCase());
}

/**
 * Makes the step that adds the parameters that a group's schema takes without naming them, and checks what a JSON
 * Schema says of the group as a whole. With no `parts` to decode it by, all of a group is handed over as text.
 */
export function groupReader(
  options: ReadOptions,
  group: Group,
  schema: AnySchema | undefined,
  parts: readonly SchemaObject[] | undefined,
  credentials: readonly SecuritySchemeObject[],
): GroupReader {
  if (!parts) {
    return (source, values) => {
      for (const [name, text] of textsIn(source, group))
        if (!Object.hasOwn(values, name)) setOwn(values, name, text);
      return [];
    };
  }
  const { validators } = options;
  const names = declaredIn(parts).map((name) => (group === 'headers' ? name.toLowerCase() : name));
  const known = new Set([
    ...names,
    ...credentials.flatMap((one) => (one.in && PARAMETER_GROUPS[one.in] === group ? (one.name ?? []) : [])),
  ]);
  const others = parts.flatMap((part) => OF_OTHERS.flatMap((keyword) => part[keyword] ?? []));
  // Every client sends headers and cookies of its own, so only a query can be closed.
  const takesOthers =
    (group === 'query' || !others.includes(false)) && (others.length > 0 || stripsUndeclared(schema));
  const rest = parts.find((part) => isObject(part.additionalProperties))?.additionalProperties;
  const decoder =
    rest === undefined ? undefined : new ValueReader(decodingOnly(options), validators.shapes.of(rest));
  const whole = isStandard(schema) || !options.validates ? undefined : wholeOf(parts);
  const validate = whole && validators.validatorOf(validators.shapes.of(whole));
  const capitalised = group === 'headers' ? capitalisedIn(parts) : [];

  return (source, values) => {
    for (const [name, text] of takesOthers ? textsIn(source, group) : []) {
      if (known.has(name) || known.has(fieldKeys(name)[0] as string)) continue;
      const value = decoder?.fromText(text);
      setOwn(values, name, value === undefined || value instanceof Invalid ? text : value);
    }
    for (const name of capitalised) {
      if (Object.hasOwn(values, name.toLowerCase())) values[name] = values[name.toLowerCase()];
      delete values[name.toLowerCase()];
    }
    return validate?.(values) ?? [];
  };
}

/** Throws if a JSON Schema names a parameter only inside a branch, where nothing would read it. */
export function requireListed(group: Group, parts: readonly SchemaObject[]): void {
  const listed = declaredIn(parts);
  const branches = parts.flatMap((part) => [
    ...(part.anyOf ?? []),
    ...(part.oneOf ?? []),
    part.if,
    part.then,
    part.else,
    part.not,
  ]);
  const unlisted = declaredIn(branches.filter((branch) => typeof branch === 'object')).find(
    (name) => !listed.includes(name),
  );
  if (unlisted !== undefined)
    throw new TypeError(
      `The ${group} schema names "${unlisted}" only in a branch. List it under \`properties\` too.`,
    );
}

function declaredIn(parts: readonly SchemaObject[]): string[] {
  return [
    ...new Set(parts.flatMap((part) => [...Object.keys(part.properties ?? {}), ...(part.required ?? [])])),
  ];
}

/** What the schemas say of the parameters together, such as `oneOf` or `dependentRequired`, if they say anything. */
function wholeOf(parts: readonly SchemaObject[]): SchemaObject | undefined {
  const constraints = parts.map((part) => Object.entries(part).filter(([keyword]) => !SETTLED.test(keyword)));
  if (constraints.flat().length === 0) return undefined;
  const properties = Object.fromEntries(declaredIn(parts).map((name) => [name, true]));
  return { allOf: constraints.map((entries) => ({ ...Object.fromEntries(entries), properties })) };
}

function textsIn(source: ParameterSource, group: Group): [string, string | string[]][] {
  if (group === 'path') return [];
  if (group === 'headers')
    return Object.entries(source.request.headers).filter(
      (entry): entry is [string, string | string[]] => entry[1] !== undefined,
    );
  const { values, decode } = group === 'query' ? source.queryFields : source.cookieFields;
  return Array.from(values, ([name, list]) => {
    const decoded = (list as string[]).map((text) => leniently(decode, text));
    return [name, decoded.length > 1 && group === 'query' ? decoded : (decoded[0] as string)];
  });
}
