import { CurrentRequest } from './current-request.js';
import { definitionOf, disposeOwn, type Provider, type ProviderDefinition } from './provider.js';
import { nameOf, whileMaking, type Token } from './token.js';

/** Thrown through a constructor that asks for something still being made. It is run again when that is ready. */
class Pending extends Error {
  constructor(
    readonly token: Token,
    readonly done: Promise<unknown>,
  ) {
    super(`${nameOf(token)} is still being made. Let this error pass through.`);
  }
}

/** What has been made for an API, or for one request. */
export class Scope {
  readonly values = new Map<Token, unknown>();
  readonly making = new Map<Token, { done: Promise<unknown>; waitsFor?: Token }>();
  readonly disposals: (() => unknown)[] = [];

  /** Disposes of everything, the newest first. One failure does not stop the rest. */
  async dispose(): Promise<void> {
    await Promise.allSettled([...this.making.values()].map(({ done }) => done));
    const errors: unknown[] = [];
    for (const dispose of this.disposals.splice(0).reverse()) {
      try {
        await dispose();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw new AggregateError(errors, 'Some dependencies could not be disposed of.');
  }
}

/** Makes the dependencies of one API. Of two providers for one token, the later wins. */
export class Container {
  readonly root = new Scope();
  readonly hasRequestScope: boolean;
  readonly #definitions: Map<Token, ProviderDefinition>;

  constructor(providers: readonly Provider[]) {
    this.#definitions = new Map(
      providers.map(definitionOf).map((definition) => [definition.token, definition]),
    );
    this.hasRequestScope = [...this.#definitions.values()].some(({ perRequest }) => perRequest);
    for (const token of this.#definitions.keys()) this.check(token, []);
  }

  isPerRequest(token: Token): boolean {
    return token === CurrentRequest || this.#definitions.get(token)?.perRequest === true;
  }

  /** The class of a token's value, where that is known before anything is made. */
  classOf(token: Token): object | undefined {
    const { type, valueType } = this.#definitions.get(token) ?? {};
    return type ?? valueType;
  }

  /** All such classes. */
  classes(): object[] {
    return [...this.#definitions.keys()].flatMap((token) => this.classOf(token) ?? []);
  }

  /** Each provider, as it was understood. */
  definitions(): ProviderDefinition[] {
    return [...this.#definitions.values()];
  }

  /** Checks the declared needs under a token, without making anything. */
  check(token: Token, chain: readonly Token[]): void {
    for (const need of this.#definitionFor(token, chain)?.needs ?? [])
      if (need !== undefined) this.check(need, [...chain, token]);
  }

  /** Makes the eager singletons. Gives a promise only if one of them is async. */
  start(): Promise<void> | undefined {
    // Factories go first, so that classes seldom have to be run twice.
    const eager = this.definitions().filter(({ lazy, perRequest }) => !lazy && !perRequest);
    const tokens = eager.sort((a, b) => Number(b.isFactory) - Number(a.isFactory)).map(({ token }) => token);
    try {
      for (const token of tokens) this.#get(token, undefined, []);
      return undefined;
    } catch (error) {
      if (!(error instanceof Pending)) throw error;
      return (async () => {
        await error.done;
        for (const token of tokens) await this.resolve(token, undefined);
      })();
    }
  }

  /** A dependency in a box, since it may itself have a `then`. */
  async resolve(token: Token, scope: Scope | undefined): Promise<{ value: unknown }> {
    for (;;) {
      try {
        return { value: this.#get(token, scope, []) };
      } catch (error) {
        if (!(error instanceof Pending)) throw error;
        await error.done;
      }
    }
  }

  #get(token: Token, scope: Scope | undefined, chain: readonly Token[]): unknown {
    const definition = this.#definitionFor(token, chain);
    const home = this.isPerRequest(token) ? scope : this.root;
    if (!home)
      throw new Error(`${nameOf(token)} is made for each request, so it can only be asked for during one.`);
    if (!definition || home.values.has(token)) return home.values.get(token);
    const making = home.making.get(token);
    if (making) throw new Pending(token, making.done);

    const resolve = (wanted: Token): unknown => this.#get(wanted, scope, [...chain, token]);
    const made = whileMaking({ resolve, singleton: definition.perRequest ? undefined : token }, () =>
      definition.make(
        Array.from(definition.needs, (need) => (need === undefined ? undefined : resolve(need))),
      ),
    );
    const keep = (value: unknown): unknown => {
      home.values.set(token, value);
      // A factory may hand a request a singleton, which must outlive it.
      const isLent = (): boolean =>
        home !== this.root &&
        definition.dispose === disposeOwn &&
        [...this.root.values.values()].includes(value);
      home.disposals.push(() => isLent() || definition.dispose(value));
      return value;
    };
    if (!definition.isFactory || !(made instanceof Promise)) return keep(made);

    const state: { done: Promise<unknown>; waitsFor?: Token } = {
      done: made
        .then(keep, (error: unknown) => {
          if (!(error instanceof Pending)) throw error;
          state.waitsFor = error.token;
          const waiting = [token];
          for (
            let next: Token | undefined = error.token;
            next !== undefined;
            next = home.making.get(next)?.waitsFor
          ) {
            if (waiting.includes(next)) throw chainError('A dependency is circular', [...waiting, next]);
            waiting.push(next);
          }
          return error.done;
        })
        .finally(() => home.making.delete(token)),
    };
    // Whoever waits for it gets the error. A factory that nobody waits for any more must not crash the process.
    state.done.catch(() => {});
    home.making.set(token, state);
    throw new Pending(token, state.done);
  }

  #definitionFor(token: Token, chain: readonly Token[]): ProviderDefinition | undefined {
    const definition = this.#definitions.get(token);
    const path = [...chain, token];
    if (chain.includes(token)) throw chainError('A dependency is circular', path);
    if (!definition && token !== CurrentRequest)
      throw chainError(`Nothing provides ${nameOf(token)}`, path, ' Add it to `providers`.');
    const holder = chain.at(-1);
    if (
      holder !== undefined &&
      this.isPerRequest(token) &&
      this.#definitions.get(holder)?.perRequest === false
    ) {
      const fix = ` Give ${nameOf(holder)} the scope "request" too, or use @Inject on a handler's parameter.`;
      throw chainError('A singleton cannot hold what is made for each request', path, fix);
    }
    return definition;
  }
}

function chainError(what: string, chain: readonly Token[], fix = ''): Error {
  return new Error(`${what}: ${chain.map(nameOf).join(' → ')}.${fix}`);
}
