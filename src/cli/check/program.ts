import { existsSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { codeUnder } from '../dev/saves.js';
import { isTestFile, isWithin, pathFrom } from '../project-path.js';
import { UsageError } from '../usage-error.js';

/** The package's name, with or without an entry point after it. */
export const OUR_MODULE = /^openapi-scaffold(?:\/|$)/;

/** Compiles a project's code under its tsconfig.json, with the options that the rules depend on. */
export function programOf(root: string): ts.Program {
  const path = join(root, 'tsconfig.json');
  const { options = {}, fileNames = [] } = existsSync(path) ? parsedConfig(path) : {};
  // A tsconfig.json may list no files, and only refer to others.
  const files =
    fileNames.length > 0 ? fileNames : codeUnder(root).filter((name) => /\.[cm]?[jt]sx?$/.test(name));
  return ts.createProgram(
    files.filter((name) => isOfTheApp(root, name)),
    {
      target: ts.ScriptTarget.ES2023,
      ...(options.moduleResolution === undefined && { module: ts.ModuleKind.Preserve }),
      ...options,
      strictNullChecks: true,
      allowJs: true,
      noEmit: true,
    },
  );
}

function isOfTheApp(root: string, file: string): boolean {
  const path = pathFrom(root, file);
  return !isTestFile(path) && !path.split('/').includes('node_modules');
}

function parsedConfig(path: string): ts.ParsedCommandLine {
  const { config, error } = ts.readConfigFile(path, ts.sys.readFile);
  if (error) throw new UsageError(`${path}: ${ts.flattenDiagnosticMessageText(error.messageText, ' ')}`);
  // The project's TypeScript may be newer than ours, so an option that ours does not know is left to its `tsc`.
  return ts.parseJsonConfigFileContent(config, ts.sys, join(path, '..'));
}

/** The user's files that import this package or generated code, and those that they import. The rest of an app is not ours to judge. */
export function filesOfTheApi(
  program: ts.Program,
  root: string,
  generated: readonly string[],
): ts.SourceFile[] {
  const checker = program.getTypeChecker();
  const isGenerated = ({ fileName }: ts.SourceFile): boolean =>
    generated.some((one) => isWithin(one, fileName));
  const isOwn = (file: ts.SourceFile): boolean =>
    !file.isDeclarationFile &&
    !file.fileName.endsWith('.json') &&
    isWithin(root, file.fileName) &&
    !isGenerated(file) &&
    isOfTheApp(root, file.fileName);
  const specifiersIn = (file: ts.SourceFile): ts.StringLiteralLike[] =>
    file.statements.flatMap((one) =>
      (ts.isImportDeclaration(one) || ts.isExportDeclaration(one)) && one.moduleSpecifier
        ? [one.moduleSpecifier as ts.StringLiteral]
        : [],
    );
  const importsOf = (file: ts.SourceFile): ts.SourceFile[] =>
    specifiersIn(file).flatMap(
      (one) => checker.getSymbolAtLocation(one)?.declarations?.filter(ts.isSourceFile) ?? [],
    );
  const files = new Set(
    program
      .getSourceFiles()
      .filter(isOwn)
      .filter(
        (file) =>
          ts
            .preProcessFile(file.text, true, true)
            .importedFiles.some(({ fileName }) => OUR_MODULE.test(fileName)) ||
          importsOf(file).some(isGenerated),
      ),
  );
  for (const file of files) for (const other of importsOf(file).filter(isOwn)) files.add(other);
  return [...files];
}
