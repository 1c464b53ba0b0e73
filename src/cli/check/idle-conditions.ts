import {
  isObject,
  Outline,
  type Shape,
  type ShapeObject,
  type Shapes,
  type Schema,
} from '../../spec/index.js';

/** What the `if` and `not` of a request's schemas ask for, and no valid value has. Such a rule never applies. */
export function idleConditions(shapes: Shapes, schemas: readonly Schema[]): string[] {
  const conditional = schemas.filter(
    (one) =>
      isObject(one) && [one, ...(one.allOf ?? [])].some((part) => isObject(part) && (part.if ?? part.not)),
  );
  // A condition among `allOf` is judged with its siblings, which declare what it asks about.
  const inner = new Set(conditional.flatMap((one) => (isObject(one) ? (one.allOf ?? []) : [])));
  const found = conditional.flatMap((schema) => {
    if (inner.has(schema)) return [];
    const whole = new Outline(shapes, shapes.of(schema));
    return whole.parts.flatMap((part) => [
      ...misspelt(new Outline(shapes, part.if ?? true), whole),
      ...[part.if, part.not].flatMap((one) => impossible(new Outline(shapes, one ?? true), whole)),
    ]);
  });
  return [...new Set(found)];
}

/** A `not` is left out, since it may well ban a property's former name. */
function misspelt(condition: Outline, whole: Outline): string[] {
  const names = new Set([...condition.names, ...condition.parts.flatMap((part) => part.required ?? [])]);
  return [...names].flatMap((name) => {
    const isKnown = whole.names.has(name) || whole.parts.some((part) => part.$hidden?.includes(name));
    const twin = [...whole.names].find((one) => plain(one) === plain(name));
    return twin && !isKnown ? `${name}, which is spelt ${twin}` : [];
  });
}

function impossible(condition: Outline, whole: Outline): string[] {
  return [...condition.names].flatMap((name) => {
    const declared = whole.parts.flatMap((part): Shape[] =>
      part.properties?.[name] ? [part.properties[name]] : [],
    );
    const outlines = declared.map((one) => new Outline(whole.shapes, one));
    return condition
      .property(name)
      .parts.flatMap(valuesOf)
      .filter((value) => outlines.every((one) => excludes(one, value) || saysNothing(one)))
      .filter((value) => outlines.some((one) => excludes(one, value)))
      .map((value) => `${name} as ${JSON.stringify(value)}`);
  });
}

function valuesOf(part: ShapeObject): unknown[] {
  return ('const' in part ? [part.const] : (part.enum ?? [])).filter((one) => typeof one !== 'object');
}

function saysNothing({ types }: Outline): boolean {
  return types === undefined;
}

function excludes({ types, parts }: Outline, value: unknown): boolean {
  const type = Number.isInteger(value) ? 'integer' : (typeof value as 'string');
  if (types && !types.has(type)) return true;
  const listed = parts.flatMap(valuesOf);
  return listed.length > 0 && !listed.includes(value) && !parts.some((part) => part.anyOf ?? part.oneOf);
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[-_]|s$/g, '');
}
