import { stringify } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import type { Spec } from '../../spec/index.js';
import { createAjv, formatPatterns, type Lowered } from '../../validate/index.js';
import { HEADER, quote, RUNTIME } from '../source-text.js';
import { loweredSchemasOf } from './lowered-schemas.js';

const EXPORTS = /^"use strict";module\.exports = (\w+);module\.exports\.default = \w+;/;
const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
// Pieces of ajv's code, and what takes their place. Strings come first, so that text from the document is left alone.
const REWRITES: [pattern: string, by?: string][] = [
  [STRING],
  [`schemaPath:${STRING},`, ''],
  [String.raw`require\("ajv/dist/runtime/ucs2length"\)\.default`, 'kit.length'],
  [String.raw`const err\d+ = `, '(vErrors ??= []).push('],
  [String.raw`;if\(vErrors === null\)\{vErrors = \[err\d+\];\}else \{vErrors\.push\(err\d+\);\}`, ');'],
];
const PIECE = new RegExp(REWRITES.map(([pattern]) => `(${pattern})`).join('|'), 'g');

/** `validators.ts`: the spec, with ajv's code for every schema that the runtime can ask for. */
export function validatorsModule(spec: Spec): string {
  const entries = [...loweredSchemasOf(spec.document)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, schema]) => `      ${quote(key)}: (kit, schema) => {${codeOf(schema)}},\n`);
  const text = JSON.stringify(spec.document);
  const formats = Object.entries(formatPatterns).filter(([name]) => text.includes(`"format":"${name}"`));
  return `${HEADER}// @ts-nocheck
import type { Spec } from '${RUNTIME}';
import { spec as source } from './spec.js';

export const spec: Spec = {
  ...source,
  precompiled: {
    formats: {
${formats.map(([name, pattern]) => `      ${quote(name)}: ${pattern},\n`).join('')}    },
    validators: {
${entries.join('')}    },
  },
};
`;
}

function codeOf(schema: Lowered): string {
  // An instance for each, so that the names in one schema's code do not depend on the others.
  const ajv = createAjv({ source: true, optimize: true });
  const code = standalone.default(ajv, ajv.compile(schema));
  const [header, name] = EXPORTS.exec(code) ?? [];
  if (!header) throw new Error("ajv's standalone code has a form that this version does not know.");
  const body = code
    .slice(header.length)
    .replace(`const schema0 = ${stringify(schema)};`, () => 'const schema0 = schema;')
    .replace(PIECE, (found, ...groups) => REWRITES[groups.indexOf(found)]?.[1] ?? found);
  return `${body};return ${name};`;
}
