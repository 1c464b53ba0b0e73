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

/** A dependency whose constructor or factory is running. */
interface Making {
  resolve(wanted: Token): unknown;
  /** Its token, if all requests will share it. */
  singleton?: Token;
}

// Set only while a constructor or a factory runs, which is synchronous, so two APIs never see each other's.
let making: Making | undefined;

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
  if (making) return making.resolve(wanted) as T;
  throw new Error(
    `inject(${nameOf(wanted)}) works only while createApi makes a class, or in a factory before its first await. Elsewhere use context.resolve or api.resolve.`,
  );
}

let around: (<T>(singleton: string, make: () => T) => T) | undefined;

/** Has every singleton made inside `wrap`, which can mark the async context that it starts in. */
export function aroundSingletons(wrap: NonNullable<typeof around>): void {
  around = wrap;
}

/** Runs `make` with `inject` answered by `dependency`. */
export function whileMaking<T>(dependency: Making, make: () => T): T {
  const outer = making;
  making = dependency;
  try {
    return dependency.singleton === undefined || !around
      ? make()
      : around(nameOf(dependency.singleton), make);
  } finally {
    making = outer;
  }
}

/** The name of the singleton whose constructor or factory is running. */
export function singletonBeingMade(): string | undefined {
  return making?.singleton === undefined ? undefined : nameOf(making.singleton);
}

/** Gives a dependency outside a constructor, waiting for async factories. */
export interface Resolve {
  <T>(wanted: abstract new (...parameters: never[]) => T): Promise<T>;
  <T>(wanted: Token<T>): Promise<T>;
}
