import {
  didYouMean,
  getOwn,
  schemeNamed,
  type OpenApiDocument,
  type Operation,
  type SecuritySchemeObject,
} from '../../spec/index.js';
import type { BasicCredential } from '../../wire/index.js';
import type { SecurityContext, SecurityHandler } from '../handler.js';
import type { Warnings } from '../warnings.js';

/** Security handlers by scheme name. The intersection lets a handler take either kind of credential, with or without saying which. */
export type SecurityHandlers = Record<string, SecurityHandler<string & BasicCredential>>;

/** A security handler with this member is shown its scheme at start-up, and throws if it cannot serve it. It may return a warning. */
export const CHECK_SCHEME = Symbol.for('openapi-scaffold.checkScheme');

/** The member of a security handler's context that has its API's warnings. */
export const WARNINGS = Symbol.for('openapi-scaffold.warnings');

/** The member of a security handler's context through which our own handlers deal with scopes. */
export const SCOPES = Symbol.for('openapi-scaffold.scopes');

/** It lets a handler of ours that the user's has called see the scopes, without that counting as the user's check. */
export interface ScopeRecord {
  readonly asked: readonly string[];
  /** The same list as the context has it, where reading counts. */
  readonly watched?: readonly string[];
  /** The caller's scopes as that handler found them. They hold if the user's drops them and checks none. */
  granted?: readonly unknown[];
}

/** The record of a context. One that the runtime did not make, or that has been given other scopes, gets a stand-in. */
export function scopeRecordOf(context: SecurityContext): ScopeRecord {
  const record = (context as { [SCOPES]?: ScopeRecord })[SCOPES];
  return record && record.watched === context.scopes ? record : { asked: context.scopes };
}

/** Logs a slip once for its API, from a security handler of our own. */
export function warnFrom(context: SecurityContext, message: string): void {
  (context as { [WARNINGS]?: Warnings })[WARNINGS]?.once(message);
}

type SchemeCheck = (scheme: SecuritySchemeObject, name: string) => string | undefined;

/** Says which handlers guard nothing. That is a slip where no operation is guarded at all, or the name is unknown. */
export function idleHandlers(
  document: OpenApiDocument,
  operations: readonly Operation[],
  handlers: SecurityHandlers,
): string[] {
  const names = Object.keys(handlers);
  const schemes = Object.keys(document.components?.securitySchemes ?? {});
  const unknown = names.filter((name) => !schemes.includes(name));
  if (unknown.length > 0)
    return unknown.map((name) =>
      `The security handler ${JSON.stringify(name)} guards nothing, since no scheme has that name. ${schemes.length > 0 ? didYouMean(name, schemes) : 'This API has none, so all its routes are open.'}`.trim(),
    );
  const says = ({ object }: Operation): boolean => (object.security ?? document.security) !== undefined;
  if (names.length === 0 || operations.length === 0 || operations.some(says)) return [];
  return [
    `Every operation is open, since none asks for ${names.join(' or ')}. Give them \`security\`, or set defaultSecurity.`,
  ];
}

/** Fails closed: throws if an operation needs a scheme that has no handler. Gives the handlers' own warnings. */
export function requireHandlers(
  document: OpenApiDocument,
  operations: readonly Operation[],
  handlers: SecurityHandlers,
): string[] {
  const needed = new Map<string, string>();
  for (const { id, security } of operations) {
    for (const name of security.flatMap(Object.keys)) if (!needed.has(name)) needed.set(name, id);
  }
  const missing = [...needed].filter(([name]) => typeof getOwn(handlers, name) !== 'function');
  if (missing.length > 0) {
    const list = missing.map(([name, id]) => `${JSON.stringify(name)} (needed by ${id})`).join(', ');
    throw new Error(`No security handler for ${list}. Pass one for each scheme in createApi({ security }).`);
  }
  return [...needed.keys()].flatMap((name) => {
    const check = Reflect.get(handlers[name] as object, CHECK_SCHEME) as SchemeCheck | undefined;
    return check?.(schemeNamed(document, name), name) ?? [];
  });
}
