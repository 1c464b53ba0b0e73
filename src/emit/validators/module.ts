import { stringify } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import type { Spec } from '../../spec/index.js';
import { createAjv, formatPatterns, type Lowered } from '../../validate/index.js';
import { HEADER, quote, RUNTIME } from '../source-text.js';
import { loweredSchemasOf } from './lowered-schemas.js';
import { passesSection } from './passes.js';
import { withShortErrors } from './short-errors.js';

const EXPORTS = /^"use strict";module\.exports = (\w+);module\.exports\.default = \w+;/;
// Strings are matched too, so that text from the document which looks like one of the others is left alone.
const STRING_OR_WASTE =
  /"(?:[^"\\]|\\.)*"|schemaPath:"(?:[^"\\]|\\.)*",|require\("ajv\/dist\/runtime\/ucs2length"\)\.default/g;

/** `validators.ts`: the spec, with ajv's code for every schema that the runtime can ask for. */
export function validatorsModule(spec: Spec): string {
  const entries = [...loweredSchemasOf(spec.document)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, schema]) => `      ${quote(key)}: (kit, schema) => {${codeOf(schema)}},\n`);
  const text = JSON.stringify(spec.document);
  const formats = Object.entries(formatPatterns).filter(([name]) => text.includes(`"format":"${name}"`));
  return withShortErrors(`${HEADER}// @ts-nocheck
import type { Spec } from '${RUNTIME}';
import { spec as source } from './spec.js';

export const spec: Spec = {
  ...source,
  precompiled: {
    formats: {
${formats.map(([name, pattern]) => `      ${quote(name)}: ${pattern},\n`).join('')}    },
    validators: {
${entries.join('')}    },
${passesSection(spec.document)}  },
};
`);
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
    .replace(STRING_OR_WASTE, (found) =>
      found.startsWith('"') ? found : found.startsWith('require') ? 'kit.length' : '',
    );
  return `${body};return ${name};`;
}
