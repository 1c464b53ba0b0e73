import { getOwn, schemeNamed, type OpenApiDocument } from '../spec/index.js';
import { credentialOf } from '../wire/index.js';
import type { Exchange } from './exchange.js';
import type { MiddlewareObject } from './middleware.js';

/** A middleware that is reported if a request succeeds without a credential or a header that its `document` requires. */
export function withRequirementsWatched(
  layer: MiddlewareObject,
  document: OpenApiDocument,
): MiddlewareObject {
  // This depends on the code alone, so a project's tests and `dev` show it, and a lean bundle does without.
  return (globalThis as { SCAFFOLD_LEAN?: boolean }).SCAFFOLD_LEAN ? layer : watched(layer, document);
}

function watched(layer: MiddlewareObject, document: OpenApiDocument): MiddlewareObject {
  const { security = {}, securitySchemes, requestHeaders = {} } = layer.document ?? {};
  const headers = Object.keys(requestHeaders).filter((name) => requestHeaders[name]?.required);
  const schemes = Object.keys(security);
  if (headers.length + schemes.length === 0) return layer;
  const missingIn = (exchange: Exchange): string | undefined =>
    headers.find((name) => exchange.header(name) === undefined) ??
    schemes.find((name) => {
      try {
        return (
          credentialOf(getOwn(securitySchemes, name) ?? schemeNamed(document, name), exchange) === undefined
        );
      } catch {
        // Another middleware defines the scheme, or the query is past its limits. Neither may fail a served request.
        return false;
      }
    });
  return {
    when: layer.when?.bind(layer),
    async handle(context, next) {
      let succeeded = false;
      const answer = await layer.handle(context, async (...given) => {
        const response = await next(...given);
        succeeded = response.status < 400;
        return response;
      });
      const missing = succeeded && missingIn(context as Exchange);
      if (missing)
        (context as Exchange).warnings.once(
          `A middleware's document requires ${JSON.stringify(missing)}, yet a request without it was served. Check it in handle.`,
        );
      return answer;
    },
  };
}
