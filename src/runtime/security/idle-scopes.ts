import { getOwn, templatePattern, type Operation, type SecurityRequirement } from '../../spec/index.js';

const ONLY_READS = /^(?:GET|HEAD|OPTIONS|QUERY)$/;
// A POST that only has a question too long for a URL.
const ASKS =
  /search|query|find|filter|list|get|look-?up|check|valid|verif|preview|estimate|quote|export|report|graphql/i;

/** Says which operations ask for a scope in one requirement, while another admits the same caller without it. */
export function idleScopes(operations: readonly Operation[]): string[] {
  const ids = operations
    .filter(({ security }) => security.some((strong) => security.some((weak) => undercuts(weak, strong))))
    .map(({ id }) => id);
  if (ids.length === 0) return [];
  const others = ids.length > 1 ? ` and ${ids.length - 1} more` : '';
  return [
    `In the security of ${ids[0]}${others}, one requirement admits a caller without the scopes of another. Any one of the list is enough.`,
  ];
}

/** Says which writes ask a scheme for no scope, while another method of their path asks it for one. */
export function unscopedWrites(operations: readonly Operation[]): string[] {
  const placesOf = ({ path, security }: Operation, isScoped: boolean): string[] =>
    security
      .flatMap((requirement) => Object.entries(requirement))
      .filter(([, scopes]) => scopes.length > 0 === isScoped)
      .map(([scheme]) => `${scheme} ${templatePattern(path)}`);
  const scoped = new Set(operations.flatMap((one) => placesOf(one, true)));
  const [first, ...others] = operations.filter(
    (one) =>
      !ONLY_READS.test(one.method) &&
      placesOf(one, true).length === 0 &&
      placesOf(one, false).some((place) => scoped.has(place)),
  );
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  return first
    ? [
        `No scope is asked for ${first.method} ${first.path}${more}, though another method of the same path asks for one.`,
      ]
    : [];
}

/** Says which operations inherit the default `security`, while the other methods of their path ask for other schemes. */
export function inheritedSchemes(operations: readonly Operation[]): string[] {
  const schemesOf = ({ security }: Operation): string[] => security.flatMap(Object.keys);
  const stated = new Map<string, Operation[]>();
  for (const one of operations.filter(({ object }) => object.security))
    stated.set(templatePattern(one.path), [...(stated.get(templatePattern(one.path)) ?? []), one]);
  const odd = operations.find((one) => {
    const own = one.object.security ? [] : schemesOf(one);
    const isForeign = (other: Operation): boolean =>
      schemesOf(other).length > 0 && !schemesOf(other).some((name) => own.includes(name));
    return own.length > 0 && stated.get(templatePattern(one.path))?.every(isForeign);
  });
  return odd
    ? [
        `${odd.method} ${odd.path} states no \`security\`, so it admits ${schemesOf(odd).join(' or ')}, which another method of its path does not. If that is meant, state it.`,
      ]
    : [];
}

/** Says which writes admit a caller who may only read, where the scheme has a scope for more. */
export function writesForReaders(operations: readonly Operation[]): string[] {
  const reads = (scope: string): boolean =>
    /(?:^|[^a-z])(?:read|view|list|get)(?:[_.-]?only)?(?:$|[^a-z])/i.test(scope) && !/write/i.test(scope);
  const hasMore = new Set(
    operations.flatMap(({ security }) =>
      security.flatMap((one) => Object.keys(one).filter((scheme) => !one[scheme]?.every(reads))),
    ),
  );
  const [first, ...others] = operations.filter(
    ({ id, method, path, security }) =>
      !ONLY_READS.test(method) &&
      !(method === 'POST' && ASKS.test(`${id} ${path}`)) &&
      security.some((one) => {
        const scopes = Object.values(one).flat();
        return scopes.length > 0 && scopes.every(reads) && Object.keys(one).some((name) => hasMore.has(name));
      }),
  );
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  return first ? [`A scope for reading is enough for ${first.method} ${first.path}${more}.`] : [];
}

/** An empty requirement makes authentication optional, which is meant. */
function undercuts(weak: SecurityRequirement, strong: SecurityRequirement): boolean {
  const asked = Object.entries(weak);
  return (
    asked.length > 0 &&
    asked.every(([name, scopes]) => {
      const more = getOwn(strong, name);
      return more && scopes.every((scope) => more.includes(scope));
    }) &&
    Object.entries(strong).some(([name, scopes]) =>
      scopes.some((scope) => !getOwn(weak, name)?.includes(scope)),
    )
  );
}
