/** A token for something that is not a class. */
export interface NamedToken<T> {
  readonly name: string;
  /** Carries the type only. It is never set. */
  readonly type?: T;
}

/** What a dependency is asked for by. */
export type Token<T = unknown> =
  (abstract new (...parameters: never[]) => T) | NamedToken<T> | string | symbol;

/**
 * Makes a typed token.
 * @example
 * const Database = token<Pool>('Database');
 */
export function token<T>(name: string): NamedToken<T> {
  return { name };
}

/** A token's name, for messages. */
export function nameOf(wanted: Token): string {
  return typeof wanted === 'string' || typeof wanted === 'symbol'
    ? String(wanted)
    : (wanted?.name ?? 'undefined (is there an import cycle?)');
}

// Set only while a constructor or a factory runs, which is synchronous, so two APIs never see each other's.
let resolver: ((wanted: Token) => unknown) | undefined;

/**
 * Gives a dependency. Call it in a field, in a constructor's default, or in a factory before its first `await`.
 * @example
 * class PetsController extends PetsControllerBase {
 *   private readonly pets = inject(PetStore);
 * }
 */
export function inject<T>(wanted: abstract new (...parameters: never[]) => T): T;
export function inject<T>(wanted: Token<T>): T;
export function inject<T>(wanted: Token<T>): T {
  if (resolver) return resolver(wanted) as T;
  throw new Error(
    `inject(${nameOf(wanted)}) works only while createApi makes a class, or in a factory before its first await. Elsewhere use context.resolve or api.resolve.`,
  );
}

/** Runs `make` with `inject` answered by `resolve`. */
export function withResolver<T>(resolve: (wanted: Token) => unknown, make: () => T): T {
  const outer = resolver;
  resolver = resolve;
  try {
    return make();
  } finally {
    resolver = outer;
  }
}

/** Gives a dependency outside a constructor, waiting for async factories. */
export interface Resolve {
  <T>(wanted: abstract new (...parameters: never[]) => T): Promise<T>;
  <T>(wanted: Token<T>): Promise<T>;
}
