import type { OpenAPI3 } from 'openapi-typescript';
import { refKeys, valueAt, type OpenApiDocument } from '../spec/index.js';
import { HEADER } from './source-text.js';
import { openApiTypeScript, ts } from './types/libraries.js';

/** `paths.ts`: openapi-typescript's own types for the normalised document, which openapi-fetch and its kin take. */
export async function pathsModule(document: OpenApiDocument): Promise<string> {
  const { default: generate, astToString } = openApiTypeScript;
  // Its resolver would take a `$ref` in an example or an extension for a real one, and fetch it.
  const copy = JSON.parse(JSON.stringify(document), (key, value: unknown) => {
    return key === '$ref' && typeof value === 'string' && !pointsInto(document, value) ? undefined : value;
  }) as OpenAPI3;
  const nodes = await generate(
    { ...copy, openapi: '3.1.0' },
    {
      silent: true,
      defaultNonNullable: false,
      emptyObjectsUnknown: true,
      readWriteMarkers: true,
      transform: ({ format }) =>
        format === 'binary' ? ts.factory.createTypeReferenceNode('Blob') : undefined,
    },
  );
  return `${HEADER}${astToString(nodes)}`;
}

function pointsInto(document: OpenApiDocument, ref: string): boolean {
  return ref.startsWith('#/') && valueAt(document, refKeys(ref)) !== undefined;
}
