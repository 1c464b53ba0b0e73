import { finishValue, isLocation, VALUE_FIELDS } from './content.js';
import { object, referable, text } from './fields.js';

const parameterFields = object('a parameter', { name: text, in: text, ...VALUE_FIELDS });

/** Reads a Parameter Object. */
export const parameter = referable('parameters', (node, build) => {
  const { findings } = build;
  const output = parameterFields(node, build);
  if (!output) return undefined;
  const lacking = ['name', 'in'].find((key) => output[key] === undefined);
  if (lacking) {
    const fix = node.get('$ref') === null ? 'Put quotes round the $ref.' : 'Give it "name" and "in".';
    return void findings.add('bad-parameter', node, `This parameter has no "${lacking}"`, fix);
  }
  const location = String(output.in).trim().toLowerCase();
  if (!isLocation(location)) {
    const isBody = location === 'body' || location === 'formdata';
    const fix = isBody
      ? 'OpenAPI 3 describes a body under "requestBody".'
      : 'Use path, query, header or cookie.';
    return void findings.add(
      'bad-parameter',
      node.at('in'),
      `A parameter cannot be in "${String(output.in)}"`,
      fix,
    );
  }
  if (location !== output.in) output.in = findings.repaired(node.at('in'), location);
  if (location === 'path' && output.required !== true) {
    const message = `The path parameter "${String(output.name)}" is not marked as required, and is read as if it were`;
    findings.add('repaired-value', node, message, 'Add "required: true".');
    output.required = true;
  }
  finishValue(output, location, node, build);
  return output;
});
