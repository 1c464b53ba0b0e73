import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { stubController } from '../../src/emit/controllers/stub.js';
import { emitProject } from '../../src/emit/project.js';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url)).replaceAll('\\', '/');
const ROOT = here('./in-memory/');

const STRICT: ts.CompilerOptions = {
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  exactOptionalPropertyTypes: true,
  experimentalDecorators: true,
  skipLibCheck: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts'],
  types: ['node'],
  typeRoots: [here('../../node_modules/@types')],
  paths: {
    'openapi-scaffold': [here('../../src/entries/index.ts')],
    'openapi-scaffold/*': [here('../../src/entries/*.ts')],
  },
};

/** A spec with these top-level fields. */
export const specOf = (fields: object, choices: object = {}): any => ({
  format: 1,
  document: { openapi: '3.1.0', info: { title: 'Test', version: '1' }, ...fields },
  ...choices,
});

/** A reference to a schema under `components`. */
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

/** The generated files and the stubs of a spec, by path under `folder`. */
export function projectFiles(folder: string, spec: any): Record<string, string> {
  const { files, controllers } = emitProject(spec);
  return Object.fromEntries([
    ...files.map(({ path, text }) => [`${folder}/generated/${path}`, text]),
    ...controllers.map((plan) => [
      `${folder}/${plan.fileStem}.controller.ts`,
      stubController(plan, './generated/index.js'),
    ]),
  ]);
}

/** Source text of values that each type takes, and of values that it refuses. */
export interface Claims {
  fits?: Record<string, string[]>;
  misfits?: Record<string, string[]>;
}

/** A module that compiles only if the claims hold. A misfit's type is named apart, so that a typo cannot pass. */
export function claimsModule({ fits = {}, misfits = {} }: Claims): string {
  const lines = (claims: Record<string, string[]>, prefix: string, comment: string) =>
    Object.entries(claims).flatMap(([type, values], at) => [
      `export type ${prefix}${at} = api.${type};`,
      ...values.map(
        (value, index) => `${comment}export const ${prefix}${at}_${index}: ${prefix}${at} = ${value};`,
      ),
    ]);
  return [
    "export * as generated from './generated/index.js';",
    Object.keys({ ...fits, ...misfits }).length > 0
      ? "import type * as api from './generated/index.js';"
      : '',
    ...lines(fits, 'Fit', ''),
    ...lines(misfits, 'Misfit', '// @ts-expect-error\n'),
  ].join('\n');
}

/** One program of files in memory. */
export function programWith(files: Record<string, string>, options: ts.CompilerOptions = {}) {
  const texts = new Map(Object.entries(files).map(([path, text]) => [ROOT + path, text]));
  const host = ts.createCompilerHost(STRICT);
  const { readFile, fileExists } = host;
  host.readFile = (path) => texts.get(path) ?? readFile(path);
  host.fileExists = (path) => texts.has(path) || fileExists(path);
  host.directoryExists = (path) => `${path}/`.startsWith(ROOT) || ts.sys.directoryExists(path);
  const program = ts.createProgram([...texts.keys()], { ...STRICT, ...options }, host);
  return { program, texts, fileAt: (path: string) => program.getSourceFile(ROOT + path)! };
}

/** Compiles files in memory, in one program, and gives a way to list the errors under a path. */
export function compile(files: Record<string, string>, options: ts.CompilerOptions = {}) {
  const { program, texts } = programWith(files, options);
  return (prefix: string): string[] => {
    const paths = [...texts.keys()].filter((path) => path.startsWith(ROOT + prefix));
    if (paths.length === 0) throw new Error(`Nothing was compiled under ${prefix}.`);
    return paths.flatMap((path) => {
      const file = program.getSourceFile(path)!;
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
        (error) => {
          const { line } = file.getLineAndCharacterOfPosition(error.start ?? 0);
          const source = file.text
            .split('\n')
            .slice(line, line + 2)
            .join(' ')
            .slice(0, 200);
          const message = ts.flattenDiagnosticMessageText(error.messageText, ' ');
          return `${path.slice(ROOT.length)}:${line + 1} TS${error.code} ${message} | ${source}`;
        },
      );
    });
  };
}
