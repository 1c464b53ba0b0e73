import { getOwn, type Operation, type SecurityRequirement } from '../../spec/index.js';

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
