import { securityStub, type SecurityStub } from '../../emit/index.js';
import { schemeNamed, type OpenApiDocument } from '../../spec/index.js';

/** The text of `src/security.ts`, or `undefined` for a document with no security scheme. */
export function securityFile(document: OpenApiDocument): string | undefined {
  const stubs = Object.keys(document.components?.securitySchemes ?? {}).map((name) =>
    securityStub(name, schemeNamed(document, name)),
  );
  if (stubs.length === 0) return undefined;
  const lines = (line: (stub: SecurityStub) => string): string => stubs.map(line).join('\n');
  const basic = stubs.some(({ credential }) => credential === 'BasicCredential') ? 'BasicCredential, ' : '';

  return `import type { ${basic}Principals, SecurityHandler } from 'openapi-scaffold';

declare module 'openapi-scaffold' {
  /** What each scheme knows of a caller. Controllers get it as \`context.principal\`. */
  interface Principals {
    ${lines(({ principal }) => principal)}
  }
}

type Security = {
  ${lines(({ signature }) => signature)}
};

/**
 * A handler returns the principal to admit a caller, or \`false\` for a 401. It may be async.
 * Give the principal the caller's own \`scopes\` to have the operation's checked against them (403);
 * otherwise the handler must check those that the operation needs, which are in its second argument.
 */
export const security: Security = {
  ${lines(({ handler }) => handler())}
};
`;
}
