import { isObject } from '../spec/index.js';
import type { Build } from './build.js';
import type { Findings } from './findings.js';
import type { SourceNode } from './source-node.js';

/** The version of the standard that a document is written in, or `undefined`, with an error, if it is no such thing. */
export function versionOf(root: SourceNode, findings: Findings): Build['version'] | undefined {
  if (!root.isDocument) {
    const [what, fix] = guessAt(root);
    return void findings.add('not-openapi', root, `This is not an OpenAPI document: ${what}`, fix);
  }
  const field = root.at(root.get('openapi') === undefined ? 'swagger' : 'openapi');
  const written = typeof field.value === 'object' ? '' : String(field.value).trim();
  const [, major, minor = '0'] = /^v?(\d+)(?:\.(\d+))?(?:[.-]|$)/.exec(written) ?? [];
  const version = (['2.0', '3.0', '3.1', '3.2'] as const).find((one) => one === `${major}.${minor}`);
  if (version) return version;
  const fix =
    'Swagger 2.0 and OpenAPI 3.0, 3.1 and 3.2 can be read. The version of your API goes under "info".';
  return void findings.add('unsupported-version', field, `Version ${field.shown} is not supported`, fix);
}

function guessAt(root: SourceNode): [string, string] {
  const { value } = root;
  const entry = 'Give the file that has "openapi" or "swagger" at its top level.';
  if (value === undefined || value === null) return ['it is empty', entry];
  if (typeof value === 'string' && value.startsWith('<')) {
    return ['it looks like HTML or XML', 'Give the raw YAML or JSON, not a page that shows it.'];
  }
  if (!isObject(value)) return [`it holds ${Array.isArray(value) ? 'a list' : 'a single value'}`, entry];
  if ('asyncapi' in value) return ['it is an AsyncAPI document', entry];
  if ('swaggerVersion' in value) return ['it is Swagger 1', 'Convert it to Swagger 2.0 or OpenAPI 3.'];
  if ('item' in value && 'info' in value)
    return ['it looks like a Postman collection', 'Convert it to OpenAPI.'];
  if ('paths' in value) return ['it has no "openapi" field', 'Add its version, such as "openapi: 3.1.0".'];
  return ['it has no "openapi" field, and may be a part of one', entry];
}
