import type { StandardSchemaV1 } from '@standard-schema/spec';

type Result = StandardSchemaV1.Result<unknown>;

interface ZodSchema {
  safeParseAsync?(value: unknown): Promise<{ success: boolean; data?: unknown; error?: Result }>;
}

const runsOwnCode = new WeakMap<object, boolean>();

/** What a Standard Schema makes of a value. */
export function standardResult(schema: StandardSchemaV1, value: unknown): Result | Promise<Result> {
  const zod = schema as ZodSchema;
  if (schema['~standard'].vendor !== 'zod' || !zod.safeParseAsync) return schema['~standard'].validate(value);
  if (!runsOwnCode.has(schema)) runsOwnCode.set(schema, mayBeAsync(schema));
  // Zod's `validate` first tries without waiting. That runs an async check twice, and its first failure ends the process.
  return runsOwnCode.get(schema)
    ? zod
        .safeParseAsync(value)
        .then(({ success, data, error }) => (success ? { value: data } : { issues: error?.issues ?? [] }))
    : schema['~standard'].validate(value);
}

/** Whether a schema of Zod's has a function of the user's in it. The others are spared the slower way. */
function mayBeAsync(schema: object): boolean {
  if (!('_zod' in schema)) return true;
  const found = new Set<object>([schema]);
  for (const one of found) {
    const { def = one } = (one as { _zod?: { def: object } })._zod ?? {};
    const { type, check, transform } = def as Record<string, unknown>;
    if (def !== one && (transform || /^(?:custom|transform|lazy|promise)$/.test(String(check ?? type))))
      return true;
    // A default's getter would run the user's function. A getter in a shape may make a new schema each time.
    const keys = Object.keys(def).filter((key) => def === one || key !== 'defaultValue');
    for (const part of keys.map((key): unknown => Reflect.get(def, key)))
      if (typeof part === 'object' && part !== null) found.add(part);
    if (found.size > 10_000) return true;
  }
  return false;
}
