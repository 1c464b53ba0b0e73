import { refOf, type Composition } from './composition.js';
import { getOwn } from './json.js';
import { refKeys } from './reference.js';
import type { Schema, SchemaObject } from './schema.js';

/** A discriminator worked out: which values select which schema. */
export interface SchemaChoice {
  propertyName: string;
  /** A `nested` branch chooses again, among schemas of its own. A `base` one is a parent that stands for itself. */
  branches: { values: unknown[]; schema: Schema; nested?: true; base?: true }[];
  fallback?: Schema;
  /** Whether a value without the property is valid, as the schema itself. */
  optional?: true;
}

type Discriminator = NonNullable<SchemaObject['discriminator']>;

/**
 * What the discriminator of a schema selects, or `undefined` where it cannot settle the branch.
 * `ref` is where the schema stands, and `around` holds the unions that have led to it.
 */
export function choiceOf(
  composition: Composition,
  schema: SchemaObject,
  ref: string | undefined,
  around: readonly Schema[] = [],
): SchemaChoice | undefined {
  const listed = schema.oneOf ?? schema.anyOf;
  const discriminator = schema.discriminator ?? (listed && sharedBy(composition, listed));
  if (!discriminator) return undefined;
  const { propertyName, defaultMapping } = discriminator;
  const own = schema.discriminator?.mapping ?? {};
  const heirs = listed || ref === undefined ? [] : composition.heirsOf(ref);
  const candidates = [...(listed ?? heirs.map(($ref) => ({ $ref })))];
  for (const $ref of new Set(Object.values(own)))
    if (!candidates.some((one) => refOf(one) === $ref)) candidates.push({ $ref });
  if (candidates.length === 0) return undefined;

  // Frameworks write the mapping once, on the topmost parent.
  const mapping = Object.assign(
    Object.create(null) as Record<string, string>,
    ...[...candidates, schema].flatMap((one) => mappingsIn(composition, one, propertyName)),
    own,
  ) as Record<string, string>;
  const selector = new Selector(composition, propertyName, mapping, schema, around);
  const branches: SchemaChoice['branches'] = [];
  let fallback: Schema | undefined = defaultMapping === undefined ? undefined : { $ref: defaultMapping };
  for (const candidate of candidates) {
    if (isNull(candidate)) fallback = fallback === undefined ? candidate : { anyOf: [fallback, candidate] };
    // A parent that maps a value to itself asks for its own keywords alone.
    else if (ref !== undefined && refOf(candidate) === ref)
      branches.push({ values: selector.own(candidate), schema: true });
    else branches.push(...selector.branchesOf(candidate, listed !== undefined));
  }
  // What a mapping gives to a schema further down is that schema's, and not that of the union that holds it.
  const direct = branches.filter((one) => !one.nested).flatMap(({ values }) => values);
  const selected = branches.map((one) =>
    one.nested ? { ...one, values: one.values.filter((value) => !direct.includes(value)) } : one,
  );
  const values = selected.flatMap((branch) => branch.values);
  if (listed && (new Set(values).size < values.length || branches.some((one) => one.values.length === 0)))
    return undefined;

  const kept = selected.filter((one) => one.values.length > 0);
  if (listed || Object.keys(own).length > 0 || fallback !== undefined)
    return { propertyName, branches: kept, fallback };
  // A parent that merely has heirs is a schema in its own right too.
  const others = [...selector.own({ $ref: ref }), ...(selector.listedBy(schema) ?? [])];
  const itself = [...new Set(others)].filter((value) => !values.includes(value));
  if (itself.length > 0) kept.push({ values: itself, schema: true });
  return { propertyName, branches: kept, optional: true };
}

let kept: typeof choiceOf | undefined;

/** Keeps the reading of discriminators in a bundle, for code that may be given schemas which the build has not seen. */
export function keepDiscriminators(): void {
  kept = choiceOf;
}

/** `choiceOf`. A build that finds no discriminator in a bundle defines `globalThis.SCAFFOLD_NO_DISCRIMINATORS`. */
export const anyChoiceOf: typeof choiceOf = (composition, schema, ref) => {
  const read = (globalThis as { SCAFFOLD_NO_DISCRIMINATORS?: boolean }).SCAFFOLD_NO_DISCRIMINATORS
    ? kept
    : choiceOf;
  if (!read && schema.discriminator)
    throw new Error(
      'This bundle was built for schemas with no discriminator. Put the schema in the document.',
    );
  return read?.(composition, schema, ref);
};

/** Finds the values that select each branch of one discriminator. */
class Selector {
  constructor(
    private readonly composition: Composition,
    private readonly name: string,
    private readonly mapping: Record<string, string>,
    private readonly parent: SchemaObject,
    private readonly around: readonly Schema[],
  ) {}

  branchesOf(schema: Schema, withHeirs: boolean): SchemaChoice['branches'] {
    const inner = this.#inner(schema, [...this.around, this.parent]);
    if (!inner) return [{ values: this.own(schema), schema }];
    const { values, isParent } = inner;
    const mapped = this.#mapped(schema);
    // A parent's heirs are candidates themselves, unless a list has only the parent.
    const reached = isParent && !withHeirs ? mapped.filter((one) => values.includes(one)) : values;
    const itself = isParent ? this.own(schema).filter((one) => !reached.includes(one)) : [];
    const all = [...new Set(isParent ? reached : mapped.length > 0 ? mapped : values)];
    return [
      ...(itself.length > 0 ? [{ values: itself, schema, base: true as const }] : []),
      ...(all.length > 0 || itself.length === 0 ? [{ values: all, schema, nested: true as const }] : []),
    ];
  }

  /** The values that select a schema itself: the mapping's, else its `enum` or `const`, else its name. */
  own(schema: Schema): unknown[] {
    const mapped = this.#mapped(schema);
    if (mapped.length > 0) return mapped;
    const ref = refOf(schema);
    const target = ref === undefined ? schema : this.composition.schemaAt(ref);
    const stated =
      typeof target === 'object' && (target['x-discriminator-value'] ?? target['x-ms-discriminator-value']);
    const name = typeof stated === 'string' ? stated : ref && refKeys(ref).at(-1);
    const listed = this.listedBy(schema, [this.parent]);
    const values = listed && !listed.includes(name) ? listed : name === undefined ? [] : [name];
    return values.filter((value) => !Object.hasOwn(this.mapping, String(value)));
  }

  /** The shortest `enum` or `const` that a schema has for the property. */
  listedBy(schema: Schema, skipped: SchemaObject[] = []): unknown[] | undefined {
    return this.#propertyOf(schema, skipped)
      .map((part) => ('const' in part ? [part.const] : part.enum))
      .filter((values) => values !== undefined)
      .sort((a, b) => a.length - b.length)[0];
  }

  #propertyOf(schema: Schema, skipped: SchemaObject[] = []): SchemaObject[] {
    const { composition } = this;
    return composition
      .partsOf(schema, new Set(skipped))
      .flatMap((part) => composition.partsOf(getOwn(part.properties, this.name) ?? true));
  }

  /** A mapping's keys are strings even where the property is a number or a boolean. */
  #mapped(schema: Schema): unknown[] {
    const ref = refOf(schema);
    return Object.keys(this.mapping)
      .filter((key) => this.mapping[key] === ref)
      .flatMap((key) => {
        if (!/^(?:true|false|-?(?:0|[1-9]\d{0,14}))$/.test(key)) return [key];
        const parts = this.#propertyOf({ allOf: [schema, this.parent] });
        const types = parts.flatMap((part): string[] =>
          'const' in part
            ? [typeof part.const]
            : (part.enum?.map((one) => typeof one) ?? [part.type ?? []].flat()),
        );
        const other = types.length === 0 || types.some((type) => /^(?:integer|number|boolean)$/.test(type));
        return [
          ...(types.length === 0 || types.includes('string') || !other ? [key] : []),
          ...(other ? [JSON.parse(key)] : []),
        ];
      });
  }

  /** The values of a branch that is itself a union, or a parent that chooses by the same property. */
  #inner(schema: Schema, around: Schema[]): { values: unknown[]; isParent: boolean } | undefined {
    const ref = refOf(schema);
    const target = ref === undefined ? schema : this.composition.schemaAt(ref);
    if (typeof target === 'boolean' || around.includes(target)) return undefined;
    const listed = target.oneOf ?? target.anyOf;
    const choice =
      target.discriminator?.propertyName === this.name
        ? choiceOf(this.composition, target, ref, around)
        : undefined;
    if (choice) return { values: choice.branches.flatMap(({ values }) => values), isParent: !listed };
    // A schema that has the property itself is one branch, whatever else it leaves a choice of.
    if (!listed || this.#propertyOf(target).length > 0) return undefined;
    const members = listed.filter((one) => !isNull(one));
    const values = members.map((one) => this.#inner(one, [...around, target])?.values ?? this.own(one));
    const declares = (one: Schema, at: number): boolean =>
      values[at]?.length !== 0 && this.composition.mentions(one, this.name);
    return members.every(declares) ? { values: values.flat(), isParent: false } : undefined;
  }
}

/** The discriminator of the parent that all the branches of a union inherit. springdoc writes it only there. */
function sharedBy(composition: Composition, listed: readonly Schema[]): Discriminator | undefined {
  const members = listed.filter((one) => !isNull(one));
  if (members.length < 2 || members.some((one) => refOf(one) === undefined)) return undefined;
  const [first = [], ...others] = members.map((one) => composition.partsOf(one));
  return first.find((part) => part.discriminator && others.every((parts) => parts.includes(part)))
    ?.discriminator;
}

function mappingsIn(composition: Composition, schema: Schema, name: string): object[] {
  return composition
    .partsOf(schema)
    .flatMap(({ discriminator }) =>
      discriminator?.propertyName === name ? [discriminator.mapping ?? {}] : [],
    )
    .reverse();
}

function isNull(schema: Schema): boolean {
  return typeof schema === 'object' && schema.type === 'null';
}
