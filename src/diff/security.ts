import {
  getOwn,
  resolve,
  type OpenApiDocument,
  type SecurityRequirement,
  type SecuritySchemeObject,
} from '../spec/index.js';

/** The requirements of an operation, and the document that defines their schemes. */
export interface Guard {
  document: OpenApiDocument;
  security: SecurityRequirement[];
}

const FLOW = 'flow ';

/** Why credentials that were enough are no longer enough, if that is so. */
export function securityBreaks(old: Guard, now: Guard): string[] {
  const lost = refusedBy(now, old);
  if (lost.length === 0) return [];
  const [was, is] = [inWords(lost), inWords(now.security)];
  if (was === is) return [`the credential for ${is} is now got or sent in another way`];
  return [`security now requires ${is}${was === '' ? '' : `, where ${was} was enough`}`];
}

/** Who is let in that was not, if anyone is. */
export function securityLoosened(old: Guard, now: Guard): string[] {
  const gained = refusedBy(old, now);
  const isOpen = gained.some((requirement) => Object.keys(requirement).length === 0);
  const [was, is] = [inWords(old.security), isOpen ? 'anyone' : inWords(gained)];
  return gained.length === 0 || was === is ? [] : [`security now admits ${is}, where it required ${was}`];
}

/** Who a new operation lets in, if that is anyone at all, or if it asks for less than its neighbours. */
export function laxNewcomer(now: Guard, neighbours: readonly Guard[]): string[] {
  if (now.security.length === 0 || now.security.some((one) => Object.keys(one).length === 0))
    return ['is new, and its security asks for no credential'];
  const gained = now.security.filter((one) => {
    const own = { ...now, security: [one] };
    // Another scope, as for a write beside a read, is no weaker one.
    const isWeaker = neighbours.some((other) => refusedBy(own, other).length === 0);
    return isWeaker && neighbours.every((other) => refusedBy(other, own).length > 0);
  });
  return gained.length > 0
    ? [`is new, and admits ${inWords(gained)}, though each operation beside it asks for more`]
    : [];
}

/** The requirements of `other` whose credentials are not enough for `guard`. */
function refusedBy(guard: Guard, other: Guard): SecurityRequirement[] {
  if (guard.security.length === 0) return [];
  const accepted = guard.security.map((requirement) => credentialsOf(guard.document, requirement));
  return (other.security.length > 0 ? other.security : [{}]).filter((requirement) => {
    const held = credentialsOf(other.document, requirement);
    const isFlow = (credential: string): boolean => credential.startsWith(FLOW);
    const keepsFlows = (needed: string[]): boolean =>
      !needed.some(isFlow) || held.filter(isFlow).every((one) => needed.includes(one));
    return !accepted.some(
      (needed) =>
        keepsFlows(needed) && needed.every((credential) => isFlow(credential) || held.includes(credential)),
    );
  });
}

/** What a client sends. A scheme's name never travels, so renaming one breaks nothing. */
function credentialsOf(document: OpenApiDocument, requirement: SecurityRequirement): string[] {
  return Object.entries(requirement).flatMap(([name, scopes]) => {
    const entry = getOwn(document.components?.securitySchemes, name);
    const scheme = entry && resolve<SecuritySchemeObject>(document, entry);
    const key = scheme?.in === 'header' ? scheme.name?.toLowerCase() : scheme?.name;
    const way = [
      scheme?.type,
      scheme?.scheme?.toLowerCase(),
      scheme?.in,
      key,
      scheme?.openIdConnectUrl,
    ].join();
    // A client has the addresses of one flow built in.
    const flows = Object.entries((scheme?.flows ?? {}) as Record<string, Record<string, unknown>>).map(
      ([flow, { authorizationUrl, tokenUrl }]) => `${FLOW}${way} ${flow} ${authorizationUrl} ${tokenUrl}`,
    );
    return [way, ...flows, ...scopes.map((scope) => `${way} ${scope}`)];
  });
}

function inWords(requirements: SecurityRequirement[]): string {
  const scheme = ([name, scopes]: [string, string[]]): string =>
    scopes.length > 0 ? `${name} (${scopes.join(', ')})` : name;
  return requirements
    .map((requirement) => Object.entries(requirement).map(scheme).join(' and '))
    .filter(Boolean)
    .join(' or ');
}
