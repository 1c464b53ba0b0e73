import type { OpenApiDocument, SecurityRequirement, SecuritySchemeObject } from './document.js';
import { getOwn } from './json.js';
import { resolve } from './reference.js';

/** The schemes that an operation's requirements name. */
export function schemesOf(
  document: OpenApiDocument,
  security: readonly SecurityRequirement[],
): SecuritySchemeObject[] {
  return security.flatMap(Object.keys).map((name) => schemeNamed(document, name));
}

/** The security scheme of a name. Throws if the document has none. */
export function schemeNamed(document: OpenApiDocument, name: string): SecuritySchemeObject {
  const scheme = getOwn(document.components?.securitySchemes, name);
  if (!scheme) throw new Error(`The document has no security scheme named ${JSON.stringify(name)}.`);
  return resolve<SecuritySchemeObject>(document, scheme);
}
