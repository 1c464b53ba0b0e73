import type { BoundOperation, Warnings } from '../runtime/index.js';
import { didYouMean, getOwn, PARAMETER_GROUPS, parametersOf, type OpenApiDocument } from '../spec/index.js';

const DECORATORS = { path: 'Path', query: 'Query', headers: 'Header', cookies: 'Cookie' };
const NAMES_A_GROUP = /all|param|path|quer|header|cookie|filter|option|input|dto|arg|values|rest|^_*.?$/i;

/** Finds parameter decorators that would hand a method something other than what it expects. */
export function checkPickedParameters(
  document: OpenApiDocument,
  { operation, binding, contract }: BoundOperation,
  warnings: Warnings,
): void {
  if (!binding || binding.parameters.length === 0) return;
  const parameters = parametersOf(document, operation, contract !== undefined);
  const length = Math.max(
    binding.parameters.length,
    (binding.source() as (() => void) | undefined)?.length ?? 0,
  );
  for (let index = 0; index < length; index++) {
    const parameter = binding.parameters[index];
    if (!parameter && index > 0)
      warnings.once(`Parameter ${index + 1} of ${binding.owner} has no decorator, so it gets undefined.`);
    const { from = '', name, variable } = parameter?.reads ?? {};
    const decorator = getOwn(DECORATORS, from);
    if (decorator === undefined) continue;
    const declared = parameters.filter((one) => PARAMETER_GROUPS[one.in] === from).map(({ key }) => key);
    if (name !== undefined && !contract && !declared.includes(name)) {
      warnings.once(
        `@${decorator}(${JSON.stringify(name)}) in ${binding.owner} is always undefined, since the operation has no such parameter. ${didYouMean(name, declared)}`.trim(),
        'error',
      );
    }
    // A minifier's one-letter names say nothing.
    if (variable === undefined || (NAMES_A_GROUP.test(variable) && !declared.includes(variable))) continue;
    const message = `@${decorator}() ${variable} in ${binding.owner} gets all the parameters as one object. For one of them, write @${decorator}('${variable}') ${variable}.`;
    if (from === 'path' && declared.includes(variable) && !NAMES_A_GROUP.test(variable))
      throw new TypeError(message);
    warnings.once(message);
  }
}
