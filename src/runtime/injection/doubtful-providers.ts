import { unsetIn } from '../../spec/index.js';
import { listIn, variableOf } from '../binding/function-source.js';
import type { Provider, ProviderDefinition } from './provider.js';
import { nameOf, type Token } from './token.js';

const LIFECYCLE = ['onModuleInit', 'onApplicationBootstrap', 'ngOnInit', '$onInit', 'postConstruct'];

/** The providers that take the place of an earlier one, each with its token. */
export function replacingProviders(providers: readonly Provider[]): [Token, Provider][] {
  const winners = new Map<Token, Provider>();
  return providers.flatMap((one): [Token, Provider][] => {
    const token = typeof one === 'function' ? one : one.provide;
    const earlier = winners.get(token) ?? one;
    winners.set(token, one);
    return earlier === one ? [] : [[token, one]];
  });
}

/** Says which providers do not do what they seem to, such as those written for a framework that injects by type. */
export function doubtfulProviders(definitions: ProviderDefinition[], given: readonly Provider[]): string[] {
  const ownClasses = new Map<unknown, ProviderDefinition>(
    definitions.filter(({ token, type }) => token === type).map((one) => [one.token, one]),
  );
  const factories = given.flatMap((one) => ('useFactory' in one ? String(one.useFactory) : [])).join();
  return [
    ...definitions.flatMap((one) => doubtOf(one, ownClasses.get(one.type), factories) ?? []),
    ...given.flatMap((one) => misfitArguments(one) ?? []),
    ...given.flatMap((one) =>
      typeof one === 'object' && unsetIn(one, ['useClass']).length > 0
        ? `The useClass of ${nameOf(one.provide)} has no value, so nothing takes that class's place. Is there an import cycle?`
        : [],
    ),
    // The later one wins so that a test can add a fake, and a fake is no bare class.
    ...replacingProviders(given)
      .filter(([token, provider]) => token === provider)
      .map(
        ([token]) =>
          `${nameOf(token)} is listed again after its provider, which then has no effect. List it once.`,
      ),
  ];
}

function doubtOf(
  { token, type, valueType, perRequest, needs }: ProviderDefinition,
  original: ProviderDefinition | undefined,
  factories: string,
): string | undefined {
  if (/\bAPP_(?:GUARD|INTERCEPTOR|PIPE|FILTER)\b/.test(nameOf(token)))
    return `The provider ${nameOf(token)} is applied to no request, as it would be in NestJS. Use \`middleware\` or \`formatError\`.`;
  const hook = LIFECYCLE.find((name) => name in Object(Object(type).prototype));
  if (hook && !String(type).includes(`this.${hook}(`) && !factories.includes(`.${hook}(`))
    return `Nothing calls ${hook}() of ${nameOf(token)}, so what it would load is not there. Call it in an async useFactory.`;
  if (perRequest && valueType)
    return `All requests share the useValue of ${nameOf(token)}, though its scope is "request". Give it useFactory.`;
  if (
    original &&
    original.token !== token &&
    !perRequest &&
    !original.perRequest &&
    needs.every((one, at) => one === original.needs[at])
  )
    return `The useClass of ${nameOf(token)} makes a second ${nameOf(original.token)}, with state of its own. For an alias, write useFactory: () => inject(${nameOf(original.token)}).`;
  const position = Array.from({ length: (type as (() => void) | undefined)?.length ?? 0 }).findIndex(
    (_, index) => needs[index] === undefined,
  );
  return position < 0
    ? undefined
    : `Parameter ${position + 1} of the constructor of ${nameOf(token)} gets undefined. Give it @Inject(Token), or a default such as inject(Token).`;
}

/** Says where the parameters of a factory are fewer than its `inject`, or are named after it in another order. */
function misfitArguments(provider: Provider): string | undefined {
  if (typeof provider === 'function' || !('useFactory' in provider)) return undefined;
  const { provide, inject = [], useFactory } = provider;
  const declared = listIn(useFactory, /^(?:async\s*)?[\w$\s]*\(/);
  if (!declared || String(useFactory).includes('[native code]') || declared.at(-1)?.startsWith('...'))
    return undefined;
  const plain = (name = ''): string => name.replace(/[^a-z]/gi, '').toLowerCase();
  const [tokens, names] = [
    inject.map((one) => plain(nameOf(one))),
    declared.map((one) => plain(variableOf(one))),
  ];
  const swapped = names.findIndex((name, at) => name && name !== tokens[at] && tokens.includes(name));
  const [lost, given] = [inject[declared.length], inject[swapped]];
  if (lost !== undefined)
    return `The factory of ${nameOf(provide)} has no parameter for ${nameOf(lost)}, which its \`inject\` lists.`;
  return (
    given &&
    `The factory of ${nameOf(provide)} gets ${nameOf(given)} as ${variableOf(declared[swapped])}. Its parameters go by the order of \`inject\`.`
  );
}
