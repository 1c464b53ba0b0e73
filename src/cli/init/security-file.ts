import { jsonText, oneLine, propertyKey } from '../../emit/index.js';
import { resolve, type OpenApiDocument, type SecuritySchemeObject } from '../../spec/index.js';

interface Credential {
  parameter: string;
  type: 'string' | 'BasicCredential';
  about: string;
}

/** The text of `src/security.ts`, or `undefined` for a document with no security scheme. */
export function securityFile(document: OpenApiDocument): string | undefined {
  const schemes = Object.entries(document.components?.securitySchemes ?? {}).map(([name, scheme]) => ({
    name,
    key: propertyKey(name),
    ...credentialOf(resolve<SecuritySchemeObject>(document, scheme)),
  }));
  if (schemes.length === 0) return undefined;
  const lines = (line: (scheme: (typeof schemes)[number]) => string): string => schemes.map(line).join('\n');
  const basic = schemes.some(({ type }) => type === 'BasicCredential') ? 'BasicCredential, ' : '';

  return `import type { ${basic}Principals, SecurityHandler } from 'openapi-scaffold';

declare module 'openapi-scaffold' {
  /** What each scheme knows of a caller. Controllers get it as \`context.principal\`. */
  interface Principals {
    ${lines(({ key }) => `${key}: { id: string };`)}
  }
}

type Security = {
  ${lines(({ name, key, type }) => `${key}: SecurityHandler<${type}, Principals[${jsonText(name)}]>;`)}
};

/**
 * A handler returns the principal to admit a caller, or \`false\` for a 401. It may be async.
 * Give the principal a \`scopes\` array to have the operation's scopes checked against it (403);
 * otherwise the handler must check \`scopes\`, which it finds in its second argument.
 */
export const security: Security = {
  ${lines(
    ({ key, parameter, about }) => `${key}: (_${parameter}) => {
      // TODO: check ${oneLine(about)}. Until then, everyone is refused.
      return false;
    },`,
  )}
};
`;
}

function credentialOf(scheme: SecuritySchemeObject): Credential {
  const text = (parameter: string, about: string): Credential => ({ parameter, type: 'string', about });
  if (scheme.type === 'apiKey') {
    const location = scheme.in === 'query' ? 'query parameter' : scheme.in;
    return text('key', `the key from the ${location} "${scheme.name}"`);
  }
  if (scheme.type === 'mutualTLS') return text('empty', 'the client certificate, where TLS ends');
  if (scheme.type !== 'http') return text('token', 'the access token and its scopes');
  const name = scheme.scheme?.toLowerCase();
  if (name === 'bearer') return text('token', 'the bearer token');
  if (name !== 'basic') return text('parameters', `what follows "${scheme.scheme}" in Authorization`);
  return { parameter: 'credential', type: 'BasicCredential', about: 'the username and the password' };
}
