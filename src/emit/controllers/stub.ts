import { docComment, importLine, indent, RUNTIME } from '../source-text.js';
import type { ControllerPlan, MethodPlan } from './plan.js';

/** A method that answers 501, not indented. `localName` says what its file calls each name that it must import. */
export function stubMethod(
  method: MethodPlan,
  localName: (imported: string) => string = (imported) => imported,
): string {
  const comment = docComment({ text: [`\`${method.method} ${method.path}\``] });
  const [request, response] = [localName(method.requestType), localName(method.responseType)];
  return `${comment}async ${method.name}(_request: ${request}): Promise<${response}> {
  throw new ${localName('NotImplemented')}();
}`;
}

/** The user's file for a new controller, with a stub for each operation. */
export function stubController(plan: ControllerPlan, generatedIndexSpecifier: string): string {
  const types = plan.methods.flatMap((method) => [
    `type ${method.requestType}`,
    `type ${method.responseType}`,
  ]);
  const imports =
    importLine('import', types.length > 0 ? ['NotImplemented'] : [], RUNTIME) +
    importLine('import', [plan.baseName, ...types], generatedIndexSpecifier);
  const methods = plan.methods.map((method) => `  ${indent(stubMethod(method))}\n`);
  return `${imports}\nexport class ${plan.className} extends ${plan.baseName} {\n${methods.join('\n')}}\n`;
}
