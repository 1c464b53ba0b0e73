import { aBoolean, aFunction, anything, checkOptions, listOf, must, oneOf } from '../../spec/index.js';
import type { Awaitable } from '../../wire/index.js';
import { constructorTokensOf } from './constructor-tokens.js';
import { nameOf, type Token } from './token.js';

type Class<T = unknown> = new (...parameters: never[]) => T;

/** Says how a dependency of the type `T` is made. A class alone provides itself, as a singleton. */
export type Provider<T = unknown> =
  | Class<T>
  | ({
      provide: Token<T>;
      /** Default: `singleton`. With `request`, one is made for each request that asks for it. */
      scope?: 'singleton' | 'request';
      /** Makes a singleton when it is first asked for, and not at start-up. */
      lazy?: boolean;
      /** The arguments of the factory or the constructor. They are checked at start-up, whatever the scope. */
      inject?: readonly Token[];
      /** Default: the value's own `Symbol.asyncDispose` or `Symbol.dispose`, unless it is a `useValue`. */
      dispose?(value: unknown extends T ? never : T): unknown;
    } & (
      | ({ useClass?: Class<T> } & (unknown extends T ? unknown : { useValue?: never; useFactory?: never }))
      | { useValue: T }
      | { useFactory: (...dependencies: never[]) => Awaitable<T> }
    ));

/** A provider in one form. */
export interface ProviderDefinition {
  token: Token;
  perRequest: boolean;
  lazy: boolean;
  isFactory: boolean;
  /** Where a class is made. */
  type?: object;
  /** The class of a `useValue`. */
  valueType?: object;
  /** By position. A hole leaves the parameter to its default. */
  needs: readonly (Token | undefined)[];
  make(dependencies: unknown[]): unknown;
  dispose(value: unknown): unknown;
}

const WAYS = ['useClass', 'useValue', 'useFactory'];

const RULES = {
  provide: anything,
  scope: oneOf('singleton', 'request'),
  lazy: aBoolean,
  inject: listOf((need, name) => {
    if (need === undefined) throw new TypeError(`${name} is undefined. Is there an import cycle?`);
  }),
  dispose: aFunction,
  useClass: must(
    'a class',
    (value) => typeof value === 'function' && !/^(?:async\b|\(|\w+ ?=>)/.test(String(value)),
  ),
  useValue: anything,
  useFactory: aFunction,
};
const ADVICE = { deps: 'Call it `inject`.', useExisting: 'Write useFactory: () => inject(Other).' };

/** Reads a provider. Throws on one that says something unknown, such as a misspelt scope. */
export function definitionOf(given: Provider): ProviderDefinition {
  const provider = typeof given === 'function' ? { provide: given } : given;
  if (!provider?.provide) throw new TypeError('A provider must be a class, or an object with `provide`.');
  const { provide, scope, lazy = false } = provider;
  checkOptions(
    provider,
    RULES,
    `providers(${nameOf(provide)})`,
    (globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN ? {} : ADVICE,
  );
  const ways = WAYS.filter((way) => Reflect.get(provider, way) !== undefined);
  if (ways.length > 1)
    throw new TypeError(`The provider of ${nameOf(provide)} has ${ways.join(' and ')}. Keep one.`);
  const dispose = provider.dispose as ProviderDefinition['dispose'] | undefined;
  const common = {
    token: provide,
    perRequest: scope === 'request',
    lazy,
    isFactory: false,
    needs: provider.inject ?? [],
    dispose: dispose ?? disposeOwn,
  };
  if ('useValue' in provider)
    return {
      ...common,
      valueType: provider.useValue?.constructor,
      make: () => provider.useValue,
      dispose: dispose ?? (() => {}),
    };
  if ('useFactory' in provider) {
    aFunction(provider.useFactory, `providers(${nameOf(provide)}): useFactory`);
    return { ...common, isFactory: true, make: (values) => provider.useFactory(...(values as never[])) };
  }
  const type = provider.useClass ?? provide;
  if (typeof type !== 'function')
    throw new TypeError(`The provider of ${nameOf(provide)} needs useClass, useValue or useFactory.`);
  return {
    ...common,
    type,
    needs: provider.inject ?? constructorTokensOf(type),
    make: (values) => new (type as Class)(...(values as never[])),
  };
}

/** Disposes of a value that says how, as a provider with no `dispose` does. */
export function disposeOwn(value: unknown): unknown {
  const disposable = value as Partial<Record<symbol, () => unknown>> | undefined;
  return (disposable?.[Symbol.asyncDispose] ?? disposable?.[Symbol.dispose])?.call(value);
}
