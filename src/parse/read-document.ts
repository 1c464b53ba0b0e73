import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SPEC_FORMAT, type OpenApiDocument, type Spec } from '../spec/document.js';
import { isObject } from '../spec/json.js';
import type { Diagnostic } from './diagnostic.js';
import type { LoadOptions } from './load-options.js';

/** Reads a single-file OpenAPI 3 document. */
export async function readDocument(
  source: string | URL | object,
  { int64, dateTime }: LoadOptions = {},
): Promise<{ spec: Spec; warnings: Diagnostic[]; files: string[] }> {
  const file = source instanceof URL ? fileURLToPath(source) : typeof source === 'string' && resolve(source);
  let value: unknown = source;
  if (file) {
    const text = await readFile(file, 'utf8');
    value = file.endsWith('.json') ? JSON.parse(text) : (await import('js-yaml')).load(text);
  }
  const document = JSON.parse(JSON.stringify(value), upgrade) as OpenApiDocument;
  if (!String(document.openapi).startsWith('3.2')) document.openapi = '3.1.0';
  const spec = { format: SPEC_FORMAT, document, ...(int64 && { int64 }), ...(dateTime && { dateTime }) };
  return { spec, warnings: [], files: file ? [file] : [] };
}

/** Reads an OpenAPI document from a path or an object. */
export async function loadSpec(source: string | URL | object, options?: LoadOptions): Promise<Spec> {
  return (await readDocument(source, options)).spec;
}

function upgrade(_key: string, value: unknown): unknown {
  if (!isObject(value) || typeof value.nullable !== 'boolean') return value;
  const { nullable, ...rest } = value;
  if (!nullable) return rest;
  const plain = rest.type && !(rest.enum ?? rest.$ref ?? rest.allOf ?? rest.oneOf ?? rest.anyOf);
  return plain ? { ...rest, type: [rest.type, 'null'].flat() } : { anyOf: [rest, { type: 'null' }] };
}
