import { isObject } from '../../spec/index.js';
import type { Build, Kind } from '../build.js';
import { SourceNode } from '../source-node.js';

const HOLDERS = /^(?:components\/)?(?:responses|requestBodies|parameters|headers)$/;
const SCHEMAS = /^(?:components\/schemas|definitions)$/;
const OF_A_SCHEMA = ['type', 'properties', 'items', 'enum', 'allOf', 'oneOf', 'anyOf', '$ref'];

/** Where a `$ref` to a schema stands for a response, a body or a header: the object that was meant, round that `$ref`. */
export function holderMeant(kind: Kind, node: SourceNode, build: Build): SourceNode | undefined {
  if (kind !== 'responses' && kind !== 'requestBodies' && kind !== 'headers') return undefined;
  const target = build.resolver.find(node.at('$ref'));
  if (!(target instanceof SourceNode) || !isSchema(target)) return undefined;
  const { $ref, ...beside } = node.value as Record<string, unknown>;
  const schema = { schema: { $ref } };
  const isPlain = kind === 'headers' || build.version === '2.0';
  const message = `"${String($ref)}" is a schema, and is read as that of ${isPlain ? node.label : 'a JSON body'}`;
  const fix = `Put the $ref under ${isPlain ? '"schema"' : '"content", a media type and "schema"'}.`;
  build.findings.add('repaired-value', node.at('$ref'), message, fix, target);
  const value = {
    description: '',
    ...beside,
    ...(isPlain ? schema : { content: { 'application/json': schema } }),
  };
  return new SourceNode(node.file, value, node.parent, node.key);
}

/** Where a `$ref` in a schema leads to a response, a body, a parameter or a header: the one schema that this holds. */
export function schemaMeant(ref: SourceNode, target: SourceNode, build: Build): SourceNode {
  if (!HOLDERS.test(sectionOf(target))) return target;
  const holder = build.resolver.chain(target).at(-1) ?? target;
  const held = [holder, ...holder.at('content').children()]
    .map((one) => one.at('schema'))
    .filter((one) => isObject(one.value));
  const [schema] = held;
  if (!schema || new Set(held.map((one) => JSON.stringify(one.value))).size > 1) return target;
  const message = `"${String(ref.value)}" is no schema, and is read as the schema that it holds`;
  build.findings.add(
    'repaired-value',
    ref,
    message,
    'Move that schema under "components", and refer to it there.',
    target,
  );
  return schema;
}

/** Whether something that stands among the schemas is plainly a response, a body or a parameter, or the reverse. */
export function isMisfiled(kind: Kind, target: SourceNode): boolean {
  const has = (key: string): boolean => target.get(key) !== undefined;
  if (kind === 'schemas')
    return (
      HOLDERS.test(sectionOf(target)) && !has('in') && OF_A_SCHEMA.some((key) => key !== '$ref' && has(key))
    );
  return kind === 'parameters' ? has('name') && has('in') : has('content') || has('schema');
}

function isSchema(target: SourceNode): boolean {
  const has = (key: string): boolean => target.get(key) !== undefined;
  return SCHEMAS.test(sectionOf(target)) && !has('content') && !has('schema') && OF_A_SCHEMA.some(has);
}

function sectionOf(node: SourceNode): string {
  return node.keys.slice(0, -1).join('/');
}
