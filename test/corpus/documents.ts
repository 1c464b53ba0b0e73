import { readdirSync } from 'node:fs';
import { hasShared, sharedPath } from '../shared-folder.js';

const QUICK =
  /^(swagger-petstore|museum|realworld|netlify|oai-examples\/v3|oai-spec\/3\.2\/media-type-examples)/;

/** Documents that are refused, with the reason, which is also a part of the message. */
export const REFUSED: [RegExp, string][] = [
  [/petstore-separate\/(?!spec\/swagger)/, 'not-openapi'],
  [/operation-object-example/, 'has no place in'],
  [/security-scheme-object-examples/, '--allow-remote'],
  [/3\.2\/mega/, 'dangling'],
];

/** The corpus's documents: all with `CORPUS=all`, those that match another `CORPUS`, else a quick part. */
export function corpusDocuments(): string[] {
  if (!hasShared) return [];
  const { CORPUS } = process.env;
  const wanted = CORPUS === 'all' ? /./ : CORPUS ? new RegExp(CORPUS) : QUICK;
  return (readdirSync(sharedPath('corpus'), { recursive: true }) as string[])
    .filter(
      (path) =>
        /\.(json|ya?ml)$/.test(path) && !path.startsWith('json-schema-test-suite') && wanted.test(path),
    )
    .sort();
}
