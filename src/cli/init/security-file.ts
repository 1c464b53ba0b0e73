import { jsonText, oneLine, propertyKey } from '../../emit/index.js';
import { resolve, type OpenApiDocument, type SecuritySchemeObject } from '../../spec/index.js';
import { authSchemeOf } from '../../wire/index.js';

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
    example: jwtExample(resolve<SecuritySchemeObject>(document, scheme)),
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
 * Give the principal the caller's own \`scopes\` to have the operation's checked against them (403);
 * otherwise the handler must check those that the operation needs, which are in its second argument.
 */
export const security: Security = {
  ${lines(
    ({ key, parameter, about, example }) => `${key}: (_${parameter}) => {
      // TODO: check ${oneLine(about)}. Until then, everyone is refused.${example}
      return false;
    },`,
  )}
};
`;
}

/** For a scheme whose tokens are likely to be JWTs: a comment that shows the handler for them. */
function jwtExample(scheme: SecuritySchemeObject): string {
  if (
    authSchemeOf(scheme) !== 'bearer' ||
    (scheme.type === 'http' && !/jwt/i.test(scheme.bearerFormat ?? 'JWT'))
  )
    return '';
  const source =
    scheme.type === 'http'
      ? ['secret: process.env.JWT_SECRET, // or `key`, or `jwksUrl`']
      : [
          ...(scheme.type === 'oauth2' ? ['issuer: process.env.JWT_ISSUER, // its keys are discovered'] : []),
          'audience: process.env.JWT_AUDIENCE,',
        ];
  const lines = [
    "For JWTs, import { jwt } from 'openapi-scaffold/jwt', and put this in place of the function:",
    'jwt({',
    ...[...source, 'principal: ({ sub }) => sub && { id: sub },'].map((line) => `  ${line}`),
    '})',
  ];
  return lines.map((line) => `\n// ${line}`).join('');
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
