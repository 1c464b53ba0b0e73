import type { OpenApiDocument } from './document.js';
import { getOwn } from './json.js';
import { lookUp, refKeys, refTo } from './reference.js';
import type { Schema, SchemaObject } from './schema.js';

/** A discriminator worked out: which values select which schema. */
export interface SchemaChoice {
  propertyName: string;
  branches: { values: unknown[]; schema: Schema }[];
  fallback?: Schema;
}

/** Answers questions about schemas that are put together with `$ref`, `allOf` and `discriminator`. */
export class Composition {
  readonly #targets = new Map<string, Schema>();
  #heirs: Map<string, string[]> | undefined;

  constructor(private readonly document: OpenApiDocument) {}

  schemaAt(ref: string): Schema {
    let schema = this.#targets.get(ref);
    if (schema === undefined) this.#targets.set(ref, (schema = lookUp(this.document, ref) as Schema));
    return schema;
  }

  /** The properties of a schema, inherited ones too, that are `readOnly` or `writeOnly`. */
  propertiesFlagged(schema: Schema, flag: 'readOnly' | 'writeOnly'): string[] {
    return this.partsOf(schema).flatMap((part) =>
      Object.entries(part.properties ?? {}).flatMap(([name, sub]) =>
        this.#isFlagged(sub, flag) ? [name] : [],
      ),
    );
  }

  /** Whether a schema, or any branch of it, could ask for or refuse a property. */
  mentions(schema: Schema, name: string, seen = new Set<SchemaObject>()): boolean {
    return this.partsOf(schema, seen).some(
      (part) =>
        part.additionalProperties === false ||
        part.required?.includes(name) ||
        getOwn(part.properties, name) !== undefined ||
        [...(part.oneOf ?? []), ...(part.anyOf ?? []), part.then ?? true, part.else ?? true].some((branch) =>
          this.mentions(branch, name, seen),
        ),
    );
  }

  /** Whether `parent` chooses among its children, and `child`, which inherits it, is one of them. */
  isParentOf(parent: string, child: string): boolean {
    const schema = this.schemaAt(parent);
    if (typeof schema === 'boolean') return false;
    const listed = schema.oneOf ?? schema.anyOf;
    if (!listed) return schema.discriminator !== undefined;
    return listed.some((branch) => refOf(branch) === child);
  }

  /** What the discriminator of a schema selects, or `undefined` where it cannot settle the branch. */
  choiceOf(schema: SchemaObject, ref: string | undefined): SchemaChoice | undefined {
    if (!schema.discriminator) return undefined;
    const { propertyName, mapping = {}, defaultMapping } = schema.discriminator;
    const listed = schema.oneOf ?? schema.anyOf;
    const candidates = listed ?? (ref === undefined ? [] : this.#heirsOf(ref).map(($ref) => ({ $ref })));
    const mappedOnly = [...new Set(Object.values(mapping))].filter(
      (target) => !candidates.some((candidate) => refOf(candidate) === target),
    );
    if (candidates.length + mappedOnly.length === 0) return undefined;

    const branches: SchemaChoice['branches'] = [];
    let fallback: Schema | undefined = defaultMapping === undefined ? undefined : { $ref: defaultMapping };
    for (const candidate of [...candidates, ...mappedOnly.map(($ref) => ({ $ref }))]) {
      if (typeof candidate === 'object' && 'type' in candidate && candidate.type === 'null') {
        fallback = fallback === undefined ? candidate : { anyOf: [fallback, candidate] };
        continue;
      }
      const values = this.#selectors(candidate, propertyName, mapping, schema);
      if (values.length === 0 && listed) return undefined;
      // A parent that maps a value to itself asks for its own keywords alone.
      branches.push({ values, schema: ref !== undefined && refOf(candidate) === ref ? true : candidate });
    }
    // A parent that merely has heirs is a schema in its own right too.
    if (!listed && Object.keys(mapping).length === 0) fallback ??= true;
    const values = branches.flatMap((branch) => branch.values);
    if (new Set(values).size < values.length && listed) return undefined;
    return { propertyName, branches, fallback };
  }

  /** The values that select a branch: the mapping's, and its own `enum` or `const`, else its name. */
  #selectors(branch: Schema, name: string, mapping: Record<string, string>, parent: SchemaObject): unknown[] {
    const ref = refOf(branch);
    const mapped = Object.keys(mapping).filter((value) => mapping[value] === ref);
    const own = this.partsOf(branch, new Set([parent]))
      .flatMap((part) => this.partsOf(getOwn(part.properties, name) ?? true))
      .map((part) => ('const' in part ? [part.const] : part.enum))
      .filter((values) => values !== undefined)
      .sort((a, b) => a.length - b.length)[0];
    // A mapping's keys are strings even where the property is a number or a boolean.
    if (mapped.length > 0) return mapped.map((key) => own?.find((value) => String(value) === key) ?? key);
    const schemaName = ref === undefined ? undefined : refKeys(ref).at(-1);
    const values = own && !own.includes(schemaName) ? own : schemaName === undefined ? [] : [schemaName];
    return values.filter((value) => !Object.hasOwn(mapping, String(value)));
  }

  #heirsOf(parent: string): string[] {
    if (!this.#heirs) {
      this.#heirs = new Map();
      for (const [name, schema] of Object.entries(this.document.components?.schemas ?? {})) {
        for (const ref of this.partsOf(schema).flatMap((part) => part.allOf?.map(refOf) ?? [])) {
          if (ref === undefined || typeof schema === 'boolean' || !schema.allOf) continue;
          if (!this.#heirs.has(ref)) this.#heirs.set(ref, []);
          this.#heirs.get(ref)?.push(refTo(['components', 'schemas', name]));
        }
      }
    }
    return [...new Set(this.#heirs.get(parent))].filter((heir) => heir !== parent);
  }

  #isFlagged(schema: Schema, flag: 'readOnly' | 'writeOnly'): boolean {
    const parts = this.partsOf(schema);
    const stated = parts.find((part) => part[flag] !== undefined);
    if (stated) return stated[flag] === true;
    // "This or null" carries the flag of "this".
    return parts.some((part) => {
      const branches = (part.anyOf ?? part.oneOf)?.filter(
        (one) => typeof one === 'boolean' || one.type !== 'null',
      );
      return branches?.length === 1 && this.partsOf(branches[0] as Schema).some((one) => one[flag] === true);
    });
  }

  /** A schema and all that it takes in through `$ref` and `allOf`. */
  partsOf(schema: Schema, seen = new Set<SchemaObject>()): SchemaObject[] {
    if (typeof schema === 'boolean' || seen.has(schema)) return [];
    seen.add(schema);
    const taken = [
      ...(schema.$ref === undefined ? [] : [this.schemaAt(schema.$ref)]),
      ...(schema.allOf ?? []),
    ];
    return [schema, ...taken.flatMap((part) => this.partsOf(part, seen))];
  }
}

/** The `$ref` that a schema is, or that it wraps alone in `allOf`. */
function refOf(schema: Schema): string | undefined {
  if (typeof schema === 'boolean') return undefined;
  return schema.$ref ?? (schema.allOf?.length === 1 ? refOf(schema.allOf[0] as Schema) : undefined);
}
