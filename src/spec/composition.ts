import type { OpenApiDocument } from './document.js';
import { getOwn } from './json.js';
import { lookUp, refTo } from './reference.js';
import type { Schema, SchemaObject } from './schema.js';

/** Answers questions about schemas that are put together with `$ref` and `allOf`. */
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

  /** Whether a schema, or any branch of it, has a property that is `readOnly` or `writeOnly`. */
  flags(
    schema: Schema,
    name: string,
    flag: 'readOnly' | 'writeOnly',
    seen = new Set<SchemaObject>(),
  ): boolean {
    return this.partsOf(schema, seen).some(
      (part) =>
        this.#isFlagged(getOwn(part.properties, name) ?? true, flag) ||
        (part.oneOf ?? part.anyOf)?.some((branch) => this.flags(branch, name, flag, seen)),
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

  /** The schemas under `components` that inherit from one, at any depth. */
  heirsOf(parent: string): string[] {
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
    // A union carries the flag that all its branches but null have.
    return parts.some((part) => {
      const branches = (part.anyOf ?? part.oneOf)?.filter(
        (one) => typeof one === 'boolean' || one.type !== 'null',
      );
      return (
        branches?.length && branches.every((branch) => this.partsOf(branch).some((one) => one[flag] === true))
      );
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
export function refOf(schema: Schema): string | undefined {
  if (typeof schema === 'boolean') return undefined;
  return schema.$ref ?? (schema.allOf?.length === 1 ? refOf(schema.allOf[0] as Schema) : undefined);
}
