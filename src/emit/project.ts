import type { Spec } from '../spec/index.js';
import { clientModule, isEarlierClient } from './client/module.js';
import { baseModule } from './controllers/base.js';
import { groupOperations } from './controllers/grouping.js';
import type { ControllerPlan } from './controllers/plan.js';
import type { Names } from './names/allocate.js';
import { nameOperations } from './names/operations.js';
import { HEADER, quote, RUNTIME } from './source-text.js';
import { writeSpecModule } from './spec-module.js';
import { TypesModule } from './types/module.js';
import { withoutPasses } from './validators/passes.js';
import { withShortErrors } from './validators/short-errors.js';
import { wiringModule } from './wiring-module.js';

export type { ControllerPlan } from './controllers/plan.js';
export type { Names } from './names/allocate.js';

/** One file of the generated folder. */
export interface EmittedFile {
  /** Relative to the generated folder, with forward slashes. */
  path: string;
  text: string;
  /** Whether it is worth running prettier on. */
  format: boolean;
  /** Whether a text is this file as an earlier release wrote it. That still works, so an upgrade alone is no drift. */
  isEarlierForm?: (text: string) => boolean;
}

/** The generated folder, in memory, and what the user's controllers must implement. */
export interface EmittedProject {
  files: EmittedFile[];
  controllers: ControllerPlan[];
  names: Names;
}

interface EmitOptions {
  /** The `names` of the last run, so that they stay as the document grows. */
  previousNames?: Names;
  /** The text of `validatorsModule`, where validators are precompiled. */
  validators?: string;
  /** Whether `spec` types the `handlers` and `security` of `createApi`. Default: true. */
  typedHandlers?: boolean;
  /** Whether response types allow all that a handler may give, and not only what arrives. Default: true. */
  wideResponses?: boolean;
}

/** Generates the code for a spec. */
export function emitProject(
  spec: Spec,
  { previousNames, validators, typedHandlers = true, wideResponses = true }: EmitOptions = {},
): EmittedProject {
  const named = nameOperations(spec.document, previousNames?.operations);
  const { groups, given } = groupOperations(spec.document, named.operations, previousNames);
  const classes = groups.map((group) => group.base);
  const types = new TypesModule(spec, named.operations, classes, previousNames?.types, wideResponses);

  const bases: EmittedFile[] = [];
  const controllers = groups.map((group): ControllerPlan => {
    const methods = group.methods.map(({ name, of }) => {
      const { id, method, path } = of.operation;
      return { name, operationId: id, method, path, ...types.namesOf(of) };
    });
    const plan = {
      className: group.className,
      baseName: group.base.name,
      fileStem: group.file.name,
      methods,
    };
    const operations = group.methods.map(({ of }) => of.operation);
    const text = baseModule(plan, operations, group.description, validators !== undefined);
    bases.push({ path: `controllers/${plan.fileStem}.base.ts`, text, format: true });
    return plan;
  });
  const wired = typedHandlers && controllers.length > 0;
  const files = [
    { path: 'spec.ts', text: writeSpecModule(spec), format: false },
    { path: 'types.ts', text: types.print(), format: false },
    ...(validators === undefined
      ? []
      : [
          {
            path: 'validators.ts',
            text: validators,
            format: false,
            isEarlierForm: (text: string) => withShortErrors(text) === withoutPasses(validators),
          },
        ]),
    ...(wired ? [{ path: 'wiring.ts', text: wiringModule(spec.document, controllers), format: false }] : []),
    ...bases,
    ...(controllers.length > 0
      ? [
          {
            path: 'client.ts',
            text: clientModule(spec, named.operations, (one) => types.clientNamesOf(one)),
            isEarlierForm: (text: string) =>
              isEarlierClient(text, spec, named.operations, (one) => types.clientNamesOf(one)),
            format: false,
          },
        ]
      : []),
    {
      path: 'index.ts',
      text: indexModule(
        controllers,
        specExport(validators === undefined ? 'spec' : 'validators', wired, types.declares('spec')),
      ),
      format: true,
    },
  ];
  return { files, controllers, names: { operations: named.given, ...given, types: types.given } };
}

function specExport(module: string, wired: boolean, hasTypeNamedSpec: boolean): string {
  if (!wired && !hasTypeNamedSpec) return `export { spec } from './${module}.js';\n`;
  const lines = [
    wired && `import type { Spec } from '${RUNTIME}';`,
    `import { spec as value } from './${module}.js';`,
    hasTypeNamedSpec && "import type * as types from './types.js';",
    wired && "import type { Wiring } from './wiring.js';",
    `\nexport const spec = value${wired ? ' as Spec<Wiring>' : ''};`,
    // A type and a value can share a name only where one module declares both.
    hasTypeNamedSpec && 'export type spec = types.spec;',
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}

function indexModule(controllers: ControllerPlan[], spec: string): string {
  const bases = controllers.map(
    ({ baseName, fileStem }) =>
      `export { ${baseName} } from ${quote(`./controllers/${fileStem}.base.js`)};\n`,
  );
  return `${HEADER}${spec}${bases.join('')}export type * from './types.js';\n`;
}
