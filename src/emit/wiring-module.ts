import { schemeNamed, type OpenApiDocument } from '../spec/index.js';
import type { ControllerPlan } from './controllers/plan.js';
import { propertyKey } from './names/identifier.js';
import { HEADER, importLine, RUNTIME } from './source-text.js';

/** `wiring.ts`: the types that `createApi` gives to `handlers` and `security`. */
export function wiringModule(document: OpenApiDocument, controllers: readonly ControllerPlan[]): string {
  const methods = controllers.flatMap(({ methods }) => methods);
  const operations = new Map<string, string[]>();
  for (const { operationId, method, path, requestType, responseType } of methods) {
    for (const key of new Set([operationId, `${method} ${path}`]))
      operations.set(key, [...(operations.get(key) ?? []), `[api.${requestType}, api.${responseType}]`]);
  }
  const credentials = Object.keys(document.components?.securitySchemes ?? {}).map((name) => {
    const { type, scheme } = schemeNamed(document, name);
    return [
      name,
      [type === 'http' && scheme?.toLowerCase() === 'basic' ? 'BasicCredential' : 'string'],
    ] as const;
  });
  const members = (entries: Iterable<readonly [string, readonly string[]]>): string =>
    Array.from(entries, ([key, types]) => `    ${propertyKey(key)}: ${types.join(' | ')};\n`).join('');
  const basic = credentials.some(([, [type]]) => type !== 'string')
    ? importLine('import type', ['BasicCredential'], RUNTIME)
    : '';
  return `${HEADER}${basic}import type * as api from './types.js';

/** What \`createApi\` knows of the document. */
export interface Wiring {
  /** The request and the response, by operationId and by route. */
  operations: {
${members(operations)}  };
  /** What the handler of each security scheme is given. */
  credentials: {
${members(credentials)}  };
}
`;
}
