import { compilePattern, isObject, mapValues, pointerStep, type Keywords } from '../spec/index.js';
import type { Callbacks, Compiled, Lowered } from './code.js';
import type { Fault } from './failure.js';

/** Adds the faults of a value. Gives true when enough is known to stop. */
type Step = (value: never, path: string, run: { faults: Fault[]; callbacks: Callbacks }) => boolean | void;
type Members = Record<string, unknown>;
type LoweredObject = Keywords<Lowered> & { check?: number[]; stop?: true };

const IS: Record<string, (value: unknown) => boolean> = {
  null: (value) => value === null,
  boolean: (value) => typeof value === 'boolean',
  integer: Number.isInteger,
  number: Number.isFinite,
  string: (value) => typeof value === 'string',
  array: Array.isArray,
  object: isObject,
};

/**
 * Runs a lowered schema without making code, for one that was not precompiled in a bundle that has no ajv.
 * It finds the faults that ajv would, in ajv's order, which decides the messages.
 */
export function interpret(schema: Lowered): Compiled {
  const step = stepOf(schema);
  const compiled: Compiled = function (value) {
    const faults: Fault[] = [];
    step(value as never, '', { faults, callbacks: this });
    compiled.errors = faults;
    return faults.length === 0;
  };
  return compiled;
}

/** The length of a text as JSON Schema counts it. */
export function codePointsIn(text: string): number {
  return text.length - (text.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0);
}

function stepOf(lowered: Lowered): Step {
  if (typeof lowered === 'boolean') return rule('false schema', {}, () => lowered);
  const schema = lowered as LoweredObject;
  const types = [schema.type ?? []].flat();
  const typeStep = rule(
    'type',
    { type: schema.type },
    (value) => types.length === 0 || types.some((type) => IS[type]?.(value)),
  );
  const groups = Object.entries({
    number: numberSteps(schema),
    string: stringSteps(schema),
    array: arraySteps(schema),
    object: objectSteps(schema),
  }).filter(([, steps]) => steps.length > 0);
  const isOnly = (type: string): boolean => types.length === 1 && types[0] === type;
  return inOrder([
    ...(groups.some(([type]) => isOnly(type)) ? [] : [typeStep]),
    ...anyTypeSteps(schema),
    ...groups.map(([type, steps]): Step => {
      const all = inOrder(steps);
      return (value, path, run) =>
        IS[type]?.(value) ? all(value, path, run) : isOnly(type) && typeStep(value, path, run);
    }),
  ]);
}

function anyTypeSteps(schema: LoweredObject): Step[] {
  const { const: allowedValue, enum: allowedValues, allOf = [], check = [] } = schema;
  const steps: Step[] = [];
  if ('const' in schema) steps.push(rule('const', { allowedValue }, (value) => value === allowedValue));
  if (allowedValues) steps.push(rule('enum', { allowedValues }, (value) => allowedValues.includes(value)));
  steps.push(...allOf.map(stepOf));
  for (const index of check) {
    steps.push((value, instancePath, { faults, callbacks }) => {
      const params = callbacks.checks[index]?.(value);
      if (params !== undefined) faults.push({ instancePath, keyword: 'check', params });
    });
  }
  if (schema.stop)
    steps.push(
      (_value, _path, { faults, callbacks }) => faults.length > 0 && callbacks.enough(faults.length),
    );
  return steps;
}

function numberSteps(schema: LoweredObject): Step[] {
  return [
    ...bounds(schema, 'maximum', 'minimum', Number),
    ...limit(schema, 'exclusiveMaximum', (value: number, most) => value < most),
    ...limit(schema, 'exclusiveMinimum', (value: number, least) => value > least),
  ];
}

function stringSteps(schema: LoweredObject): Step[] {
  const steps = bounds(schema, 'maxLength', 'minLength', codePointsIn);
  const { pattern } = schema;
  if (pattern === undefined) return steps;
  const compiled = compilePattern(pattern);
  return [...steps, rule('pattern', { pattern }, (text) => compiled.test(text))];
}

function arraySteps(schema: LoweredObject): Step[] {
  const steps = bounds(schema, 'maxItems', 'minItems', (list: unknown[]) => list.length);
  const prefix = (schema.prefixItems ?? []).map(stepOf);
  const closed = prefix.length > 0 && schema.items === false;
  const rest = schema.items === undefined || closed ? undefined : stepOf(schema.items);
  if (prefix.length > 0 || rest)
    steps.push((list: never[], path, run) =>
      list.some((item, index) => (prefix[index] ?? rest)?.(item, `${path}/${index}`, run)),
    );
  if (closed)
    steps.push(rule('items', { limit: prefix.length }, (list: unknown[]) => list.length <= prefix.length));
  return steps;
}

function objectSteps(schema: LoweredObject): Step[] {
  const { required = [], properties = {}, patternProperties = {}, additionalProperties } = schema;
  const steps = bounds(
    schema,
    'maxProperties',
    'minProperties',
    (object: Members) => Object.keys(object).length,
  );
  const patterns = Object.entries(patternProperties).map(
    ([pattern, sub]) => [compilePattern(pattern), stepOf(sub)] as const,
  );
  const among = (
    keysOf: (object: Members) => string[],
    step: (key: string) => Step,
    at = pointerStep,
  ): number =>
    steps.push((object: Members, path, run) =>
      keysOf(object).some((key) => step(key)(object[key] as never, path + at(key), run)),
    );

  for (const name of required)
    steps.push(rule('required', { missingProperty: name }, (object: Members) => object[name] !== undefined));
  const others = (object: Members): string[] =>
    Object.keys(object).filter(
      (key) => !Object.hasOwn(properties, key) && !patterns.some(([pattern]) => pattern.test(key)),
    );
  if (additionalProperties === false) {
    among(
      others,
      (key) => rule('additionalProperties', { additionalProperty: key }, () => false),
      () => '',
    );
  } else if (additionalProperties !== undefined) {
    const step = stepOf(additionalProperties);
    among(others, () => step);
  }
  for (const [name, step] of Object.entries(mapValues(properties, stepOf)))
    among(
      (object) => (object[name] === undefined ? [] : [name]),
      () => step,
    );
  for (const [pattern, step] of patterns)
    among(
      (object) => Object.keys(object).filter((key) => pattern.test(key)),
      () => step,
    );
  return steps;
}

function bounds(
  schema: LoweredObject,
  upper: string,
  lower: string,
  measure: (value: never) => number,
): Step[] {
  return [
    ...limit(schema, upper, (value, most) => measure(value) <= most),
    ...limit(schema, lower, (value, least) => measure(value) >= least),
  ];
}

function limit(
  schema: LoweredObject,
  keyword: string,
  holds: (value: never, limit: number) => boolean,
): Step[] {
  const bound = schema[keyword] as number | undefined;
  return bound === undefined ? [] : [rule(keyword, { limit: bound }, (value) => holds(value, bound))];
}

function rule(keyword: string, params: unknown, holds: (value: never) => boolean): Step {
  return (value, instancePath, { faults }) =>
    void (holds(value) || faults.push({ instancePath, keyword, params }));
}

function inOrder(steps: readonly Step[]): Step {
  return (value, path, run) => steps.some((step) => step(value, path, run));
}
