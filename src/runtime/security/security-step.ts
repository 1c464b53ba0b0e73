import {
  schemeNamed,
  setOwn,
  type OpenApiDocument,
  type SecurityRequirement,
  type SecuritySchemeObject,
} from '../../spec/index.js';
import { credentialOf, HttpError, type BasicCredential, type Credential } from '../../wire/index.js';
import type { Exchange } from '../exchange.js';
import { asHttpError } from '../foreign-error.js';
import type { SecurityHandler } from '../handler.js';
import type { Warnings } from '../warnings.js';
import { challengesOf, requireScopes } from './challenge.js';
import { SCOPES, WARNINGS, type ScopeRecord, type SecurityHandlers } from './handlers.js';
import { admits, scopesOf } from './principal.js';

interface Guard {
  name: string;
  scopes: string[];
  scheme: SecuritySchemeObject;
  admit: SecurityHandler<Credential>;
}

/** Makes the step that admits a caller or throws 401 or 403. Gives `undefined` for an open operation. */
export function securityStep(
  document: OpenApiDocument,
  security: readonly SecurityRequirement[],
  handlers: SecurityHandlers,
): ((exchange: Exchange) => Promise<void>) | undefined {
  const alternatives = security
    .map((requirement) =>
      Object.entries(requirement).map(([name, scopes]) => {
        return { name, scopes, scheme: schemeNamed(document, name), admit: handlers[name] } as Guard;
      }),
    )
    .filter((guards) => guards.length > 0);
  if (alternatives.length === 0) return undefined;
  const optional = alternatives.length < security.length;
  const schemes = alternatives.flat().map(({ scheme }) => scheme);

  return async (exchange) => {
    let refusal: HttpError | undefined;
    let anonymous = optional;
    const refused: SecuritySchemeObject[] = [];
    for (const guards of alternatives) {
      const credentials = guards.map(({ scheme }) => credentialOf(scheme, exchange));
      if (credentials.includes(undefined)) continue;
      const failure = await admitAll(guards, credentials as Credential[], exchange);
      if (!failure) return;
      refused.push(failure.scheme);
      if (!('thrown' in failure)) continue;
      const error = asHttpError(failure.thrown);
      if (error?.status !== 401 && error?.status !== 403) throw failure.thrown;
      // An error of another library names the status of the response, so it never makes the caller anonymous.
      anonymous &&= error === failure.thrown;
      if (!refusal || error.status > refusal.status) refusal = error;
    }
    if (anonymous) return;
    if (refusal?.status === 403) throw refusal;
    const detail = refused.length > 0 ? 'The credentials are not valid' : 'Credentials are required';
    throw new HttpError(401, refusal ? refusal.detail : detail, {
      ...refusal?.options,
      headers: { 'www-authenticate': challengesOf(schemes, refused), ...refusal?.options.headers },
    });
  };
}

/** Sets the principals if every guard admits the caller. Else gives the scheme that did not, and what it threw. */
async function admitAll(
  guards: readonly Guard[],
  credentials: readonly Credential[],
  exchange: Exchange,
): Promise<{ scheme: SecuritySchemeObject; thrown?: unknown } | undefined> {
  const principals: Record<string, unknown> = {};
  for (const [index, guard] of guards.entries()) {
    const { name, scheme, scopes } = guard;
    let looked = false;
    const asked = watched(scopes, () => (looked = true));
    const record: ScopeRecord = { asked: scopes, watched: asked };
    try {
      const context = {
        scopes: asked,
        scheme,
        request: exchange.request,
        operation: exchange.operation,
        resolve: exchange.resolve,
        [SCOPES]: record,
        [WARNINGS]: exchange.warnings,
      };
      const principal = await guard.admit(credentials[index] as Credential, context);
      if (!admits(principal, name, exchange.warnings)) return { scheme };
      if ((credentials[index] as BasicCredential).password === '')
        exchange.warnings.once(`The security handler ${JSON.stringify(name)} admitted an empty password.`);
      if (scopes.length > 0) {
        const granted =
          scopesOf(principal, name, asked) ??
          (looked ? scopes : (record.granted ?? unchecked(guard, exchange.warnings)));
        requireScopes(scopes, granted, scheme);
      }
      setOwn(principals, name, principal);
    } catch (thrown) {
      return { scheme, thrown };
    }
  }
  exchange.principals = principals;
  exchange.principal = principals[guards[0]?.name ?? ''];
  return undefined;
}

/** A copy of a list that tells when one of its items is read. */
function watched(items: readonly string[], onRead: () => void): string[] {
  const copy = [...items];
  items.forEach((item, index) =>
    Object.defineProperty(copy, index, {
      get: () => (onRead(), item),
      set: (value: string) => void (item = value),
    }),
  );
  return copy;
}

/** The scopes of a caller where neither the principal nor its handler looked at any. */
function unchecked({ name, scopes }: Guard, warnings: Warnings): readonly string[] {
  const outcome = warnings.strict
    ? 'so the caller was refused'
    : 'so any caller has them all. With strictSecurity none would';
  warnings.once(
    `Nothing checks the scopes of ${JSON.stringify(name)}, ${outcome}. Give the principal the caller's own \`scopes\`, or check those in the security handler's second argument.`,
  );
  return warnings.strict ? [] : scopes;
}
