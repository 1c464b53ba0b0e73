import type { Provider, ProviderDefinition } from './provider.js';
import { nameOf, type Token } from './token.js';

/** The providers that take the place of an earlier one, each with its token. */
export function replacingProviders(providers: readonly Provider[]): [Token, Provider][] {
  const seen = new Set<Token>();
  return [...new Set(providers)].flatMap((one): [Token, Provider][] => {
    const token = typeof one === 'function' ? one : one.provide;
    if (seen.has(token)) return [[token, one]];
    seen.add(token);
    return [];
  });
}

/** Says which providers do not do what they seem to, such as those written for a framework that injects by type. */
export function doubtfulProviders(definitions: ProviderDefinition[], given: readonly Provider[]): string[] {
  const ownClasses = new Map<unknown, ProviderDefinition>(
    definitions.filter(({ token, type }) => token === type).map((one) => [one.token, one]),
  );
  return [
    ...definitions.flatMap((one) => doubtOf(one, ownClasses.get(one.type)) ?? []),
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
): string | undefined {
  if (/\bAPP_(?:GUARD|INTERCEPTOR|PIPE|FILTER)\b/.test(nameOf(token)))
    return `The provider ${nameOf(token)} is applied to no request, as it would be in NestJS. Use \`middleware\` or \`formatError\`.`;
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
