import { join } from 'node:path';
import type { Options } from 'prettier';
import { RUNTIME, stubMethod, type ControllerPlan } from '../../../emit/index.js';
import type { SyncContext } from '../sync-context.js';
import type { Imports } from './imports.js';
import type { UserClass } from './user-classes.js';

/** Adds stubs at the end of a class. */
export async function appendStubs(
  { config, style }: SyncContext,
  target: UserClass,
  methods: ControllerPlan['methods'],
  imports: Imports,
): Promise<void> {
  const { file, node } = target;
  const index = { path: join(config.output, 'index.ts') };
  const stubs = methods.map((method) =>
    stubMethod(method, (name) =>
      name === method.requestType || name === method.responseType
        ? imports.use(name, index, true)
        : imports.use(name, { package: RUNTIME }, false),
    ),
  );
  const indent = file.indentAt(node.getStart());
  const options: Options = { ...indentationOf(target, indent), endOfLine: 'lf', insertPragma: false };
  const formatted = await style.format(`class A extends B {\n${stubs.join('\n\n')}\n}`, file.path, options);
  file.appendTo(node, formatted.trimEnd().split('\n').slice(1, -1), true);
}

/** New members line up with those that the class has, even where prettier would indent them all otherwise. */
function indentationOf({ file, node }: UserClass, outer: string): Options {
  const first = node.compilerNode.members[0]?.getStart();
  const step = first !== undefined && file.beginsLine(first) ? file.indentAt(first).slice(outer.length) : '';
  if (step === '') return {};
  return step.includes('\t') ? { useTabs: true } : { useTabs: false, tabWidth: step.length };
}
