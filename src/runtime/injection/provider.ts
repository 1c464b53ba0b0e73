import { constructorTokensOf } from '../binding/metadata.js';
import { nameOf, type Token } from './token.js';

type Class = new (...parameters: never[]) => unknown;

/** Says how a dependency is made. A class alone provides itself, as a singleton. */
export type Provider =
  | Class
  | ({
      provide: Token;
      /** Default: `singleton`. With `request`, one is made for each request that asks for it. */
      scope?: 'singleton' | 'request';
      /** Makes a singleton when it is first asked for, and not at start-up. */
      lazy?: boolean;
      /** The arguments of the factory or the constructor. They are checked at start-up, whatever the scope. */
      inject?: readonly Token[];
      /** Default: the value's own `Symbol.asyncDispose` or `Symbol.dispose`, unless it is a `useValue`. */
      dispose?(value: never): unknown;
    } & (
      { useClass?: Class } | { useValue: unknown } | { useFactory: (...dependencies: never[]) => unknown }
    ));

/** A provider in one form. */
export interface ProviderDefinition {
  token: Token;
  perRequest: boolean;
  lazy: boolean;
  isFactory: boolean;
  /** By position. A hole leaves the parameter to its default. */
  needs: readonly (Token | undefined)[];
  make(dependencies: unknown[]): unknown;
  dispose(value: unknown): unknown;
}

/** Reads a provider. */
export function definitionOf(given: Provider): ProviderDefinition {
  const provider = typeof given === 'function' ? { provide: given } : given;
  if (!provider?.provide) throw new TypeError('A provider must be a class, or an object with `provide`.');
  const { provide, scope, lazy = false } = provider;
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
    return { ...common, make: () => provider.useValue, dispose: dispose ?? (() => {}) };
  if ('useFactory' in provider)
    return { ...common, isFactory: true, make: (values) => provider.useFactory(...(values as never[])) };
  const type = provider.useClass ?? provide;
  if (typeof type !== 'function')
    throw new TypeError(`The provider of ${nameOf(provide)} needs useClass, useValue or useFactory.`);
  return {
    ...common,
    needs: provider.inject ?? constructorTokensOf(type),
    make: (values) => new (type as Class)(...(values as never[])),
  };
}

function disposeOwn(value: unknown): unknown {
  const disposable = value as Partial<Record<symbol, () => unknown>> | undefined;
  return (disposable?.[Symbol.asyncDispose] ?? disposable?.[Symbol.dispose])?.call(value);
}
