import { getOwn, templatePattern, type Operation, type SecurityRequirement } from '../../spec/index.js';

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
      !/^(?:GET|HEAD|OPTIONS|QUERY)$/.test(one.method) &&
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
