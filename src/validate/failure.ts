import { pointerStep } from '../spec/index.js';

/** Why a value is invalid: a message about the value itself, or a list of faults in and under it. */
export type Failure = string | readonly Fault[];

/** An error as ajv makes it. With the keyword `check`, `params` is a nested `Failure`. */
export interface Fault {
  instancePath: string;
  keyword: string;
  params: unknown;
}

/** Gives `undefined` for a valid value. */
export type Check = (value: unknown) => Failure | undefined;

/** One bad value, in words for the API's callers. */
export interface Finding {
  pointer: string;
  message: string;
}

interface Params {
  type: string | string[];
  limit: number;
  pattern: string;
  allowedValues: unknown[];
  allowedValue: unknown;
  missingProperty: string;
  additionalProperty?: string;
}

const MOST_VALUES_SHOWN = 100;

const TYPE_NAMES: Record<string, string> = {
  null: 'null',
  boolean: 'true or false',
  integer: 'an integer',
  array: 'an array',
  object: 'an object',
};

// Messages quote the schema and never the value, which may be a secret.
const MESSAGES: Record<string, (params: Params) => string> = {
  type: ({ type }) => `must be ${[type].flat().map(typeName).join(' or ')}`,
  enum: ({ allowedValues }) => mustBeOneOf(allowedValues),
  const: ({ allowedValue }) => mustBeOneOf([allowedValue]),
  minimum: ({ limit }) => `must be at least ${limit}`,
  maximum: ({ limit }) => `must be at most ${limit}`,
  exclusiveMinimum: ({ limit }) => `must be greater than ${limit}`,
  exclusiveMaximum: ({ limit }) => `must be less than ${limit}`,
  minLength: ({ limit }) => `must have at least ${count(limit, 'character')}`,
  maxLength: ({ limit }) => `must have at most ${count(limit, 'character')}`,
  minItems: ({ limit }) => `must have at least ${count(limit, 'item')}`,
  maxItems: ({ limit }) => `must have at most ${count(limit, 'item')}`,
  items: ({ limit }) => `must have at most ${count(limit, 'item')}`,
  minProperties: ({ limit }) => `must have at least ${count(limit, 'property', 'properties')}`,
  maxProperties: ({ limit }) => `must have at most ${count(limit, 'property', 'properties')}`,
  pattern: ({ pattern }) => `must match the pattern ${pattern}`,
  required: () => 'is required',
};

function typeName(type: string): string {
  return TYPE_NAMES[type] ?? `a ${type}`;
}

/** A number with its noun: `1 item`, `2 items`. */
export function count(number: number, one: string, many = `${one}s`): string {
  return `${number} ${number === 1 ? one : many}`;
}

/** The message that lists allowed values. */
export function mustBeOneOf(values: readonly unknown[]): string {
  if (values.length === 0) return 'is not allowed';
  const shown = values.slice(0, MOST_VALUES_SHOWN).map((value) => JSON.stringify(value));
  const more = values.length > shown.length ? ` and ${values.length - shown.length} more` : '';
  return `must be ${values.length > 1 ? 'one of ' : ''}${shown.join(', ')}${more}`;
}

/** A failure of the value itself, or of the one under a key, as an entry of a list. */
export function faultAt(key: string | number | undefined, failure: Failure): Fault {
  return { instancePath: key === undefined ? '' : pointerStep(key), keyword: 'check', params: failure };
}

/** The first findings of a failure, each once. */
export function findingsOf(failure: Failure, most: number): Finding[] {
  const findings = new Map<string, Finding>();
  const mistyped = new Set<string>();
  const visited = new Map<Failure, string>();
  const visit = (one: Failure, pointer: string): void => {
    if (typeof one === 'string') {
      if (!mistyped.has(pointer)) findings.set(`${pointer} ${one}`, { pointer, message: one });
      return;
    }
    // A recursive schema can reach one failure by many routes.
    if (visited.get(one) === pointer) return;
    visited.set(one, pointer);
    for (const fault of one) {
      if (findings.size >= most) return;
      const at = pointer + fault.instancePath;
      if (fault.keyword === 'check') visit(fault.params as Failure, at);
      else {
        const params = fault.params as Params;
        const property = fault.keyword === 'required' ? params.missingProperty : params.additionalProperty;
        const message = MESSAGES[fault.keyword]?.(params) ?? 'is not allowed';
        visit(message, property === undefined ? at : at + pointerStep(property));
        if (fault.keyword === 'type') mistyped.add(at);
      }
    }
  };
  visit(failure, '');
  return [...findings.values()];
}
