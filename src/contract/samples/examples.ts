import {
  isObject,
  resolve,
  type Media,
  type OpenApiDocument,
  type Outline,
  type Parameter,
} from '../../spec/index.js';
import type { ShapeCase } from './shape-cases.js';

/** An example as the document gives it. It may be invalid. */
export interface Example {
  name?: string;
  value: unknown;
}

/** The examples of a parameter, a header or a media type, without those of its schema. */
export function examplesOf(document: OpenApiDocument, of: Media | Parameter): Example[] {
  const holders = ('mediaType' in of ? [of] : [of.object, of.media ?? {}]) as {
    example?: unknown;
    examples?: Record<string, object>;
  }[];
  return holders
    .flatMap(({ example, examples = {} }): Example[] => [
      { value: example },
      ...Object.entries(examples).map(([name, entry]) => {
        const { dataValue, value, serializedValue } = resolve(document, entry) as Record<string, unknown>;
        return { name, value: [dataValue, value, serializedValue].find((one) => one !== undefined) };
      }),
    ])
    .filter(({ value }) => value !== undefined);
}

/** The examples in the parts of a shape. */
export function examplesIn(parts: ShapeCase): unknown[] {
  return parts.flatMap(({ example, examples }) => [
    ...(Array.isArray(examples) ? examples : []),
    ...(example === undefined ? [] : [example]),
  ]);
}

/** What the author of an example may have meant: JSON written as text, or a number where text is asked for. */
export function kindsOf(example: unknown): unknown[] {
  if (typeof example === 'number' || typeof example === 'boolean') return [example, String(example)];
  if (typeof example !== 'string') return [example];
  try {
    return [example, JSON.parse(example)];
  } catch {
    return [example];
  }
}

/** A copy of a value without the properties that do not travel in this direction. */
export function withoutHidden(outline: Outline, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item, index) => withoutHidden(outline.item(index), item));
  if (!isObject(value)) return value;
  const hidden = outline.parts.flatMap((part) => part.$hidden ?? []);
  return Object.fromEntries(
    Object.entries(value)
      .filter(([name]) => outline.names.has(name) || !hidden.includes(name))
      .map(([name, item]) => [name, withoutHidden(outline.property(name), item)]),
  );
}
