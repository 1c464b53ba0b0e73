import type { ParameterMetadata } from '../runtime/index.js';
import type { AnySchema, RouteContract } from './contract.js';

const FORM = 'application/x-www-form-urlencoded';
const FILE = { type: 'string', format: 'binary' };

/** The body of a route whose contract has none: what its parameter decorators read, or any JSON or form. */
export function impliedBody(
  method: string,
  hasContract: boolean,
  parameters: readonly (ParameterMetadata | undefined)[],
): RouteContract['body'] {
  const reads = parameters.flatMap((parameter) => parameter?.reads ?? []);
  const types = { field: { type: 'string' }, file: FILE, files: { type: 'array', items: FILE } } as Record<
    string,
    AnySchema
  >;
  const fields = reads.filter(({ from }) => from in types);
  if (fields.length > 0) {
    const schema = {
      type: 'object',
      properties: Object.fromEntries(fields.map(({ from, name }) => [name, types[from]])),
    };
    return {
      content: {
        'multipart/form-data': schema,
        ...(fields.every(({ from }) => from === 'field') && { [FORM]: schema }),
      },
    };
  }
  const wanted =
    reads.some(({ from }) => from === 'json') || (!hasContract && ['POST', 'PUT', 'PATCH'].includes(method));
  return wanted ? { required: false, content: { 'application/json': true, [FORM]: true } } : undefined;
}
