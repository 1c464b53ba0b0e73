import { isObject, type Spec } from '../spec/index.js';
import { HEADER, importLine, jsonText, RUNTIME, templateText } from './source-text.js';

/** The text of `spec.ts`. The spec is one string, which the compiler need not check and engines parse fast. */
export function writeSpecModule(spec: Spec): string {
  return `${HEADER}${importLine('import type', ['Spec'], RUNTIME)}
/** The document that the runtime serves. */
export const spec: Spec = ${specExpression(spec)};
`;
}

/** Code that gives a spec. */
export function specExpression(spec: Spec): string {
  return `JSON.parse(\`${templateText(spread(spec, []))}\`)`;
}

/** Reads the text of `spec.ts` back without running it. `undefined` if it holds no spec. */
export function readSpecModule(text: string): Spec | undefined {
  const start = /JSON\.parse\(\s*`/.exec(text);
  if (!start) return undefined;
  const literal = text.slice(start.index + start[0].length, text.lastIndexOf('`'));
  try {
    const value: unknown = JSON.parse(literal.replace(/\\([\\`$])/g, '$1'));
    const isSpec = isObject(value) && typeof value.format === 'number' && isObject(value.document);
    return isSpec ? (value as unknown as Spec) : undefined;
  } catch {
    return undefined;
  }
}

/** JSON with a line for each path and each component, so that a diff shows what changed. */
function spread(value: unknown, keys: string[]): string {
  const [, section = ''] = keys;
  const depth = section === 'components' ? 3 : section === 'paths' || section === 'webhooks' ? 2 : 1;
  if (!isObject(value) || keys.length > depth) return jsonText(value);
  const margin = '  '.repeat(keys.length);
  const lines = Object.entries(value)
    .filter(([, one]) => one !== undefined)
    .map(([key, one]) => `${margin}  ${jsonText(key)}: ${spread(one, [...keys, key])}`);
  return lines.length === 0 ? '{}' : `{\n${lines.join(',\n')}\n${margin}}`;
}
