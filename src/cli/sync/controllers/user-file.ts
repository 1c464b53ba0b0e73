import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Project, ts, type Node, type SourceFile } from 'ts-morph';
import { positionAt, type FileText, type Edit } from '../../file-text.js';
import { pathFrom } from '../../project-path.js';
import { UsageError } from '../../usage-error.js';
import type { SyncContext } from '../sync-context.js';
import type { FileChange } from '../transaction.js';
import type { ProjectSources } from './project-sources.js';

/** A parsed file of the user's. ts-morph only finds places: text is spliced in, so no other byte moves. */
export class UserFile {
  readonly edits: Edit[] = [];

  constructor(
    readonly path: string,
    readonly content: FileText,
    readonly syntax: SourceFile,
  ) {}

  /** The offset at which the line of an offset begins. */
  lineStart(at: number): number {
    return at - positionAt(this.content.text, at).column + 1;
  }

  /** The blanks that begin the line of an offset. */
  indentAt(at: number): string {
    return /^[ \t]*/.exec(this.content.text.slice(this.lineStart(at), at))?.[0] ?? '';
  }

  /** Whether only blanks stand before an offset on its line. */
  beginsLine(at: number): boolean {
    return this.lineStart(at) + this.indentAt(at).length === at;
  }

  /** Adds lines at the end of what stands in braces. With `spaced`, an empty line parts them from what is there. */
  appendTo(node: Node, lines: string[], spaced = false): void {
    const indent = this.indentAt(node.getStart());
    const text = lines.map((line) => (line === '' ? '\n' : `${indent}${line}\n`)).join('');
    const close = node.getEnd() - 1;
    if (!this.beginsLine(close)) return void this.edits.push({ at: close, text: `\n${text}${indent}` });
    const at = this.lineStart(close);
    const isSpaced = /[{\n][ \t]*\r?\n$/.test(this.content.text.slice(Math.max(0, at - 200), at));
    this.edits.push({ at, text: isSpaced || !spaced ? text : `\n${text}` });
  }

  /** The line that an offset will be on once the insertions are made. */
  finalLine(at: number): number {
    const added = this.edits.filter((one) => one.at <= at).map(({ text }) => text.split('\n').length - 1);
    return added.reduce((sum, lines) => sum + lines, positionAt(this.content.text, at).line);
  }

  /** Stops the sync if the file does not parse, since no place in it can then be trusted. */
  assertParses(cwd: string): void {
    const [first] = this.syntax.getProject().getProgram().getSyntacticDiagnostics(this.syntax);
    if (!first) return;
    const { line, column } = positionAt(this.content.text, first.getStart());
    const problem = ts.flattenDiagnosticMessageText(first.compilerObject.messageText, ' ');
    const advice = this.content.encoding === 'latin1' ? 'Save it as UTF-8, fix it' : 'Fix it';
    throw new UsageError(
      `${pathFrom(cwd, this.path)}:${line}:${column}: ${problem}\n` +
        `Sync needs this file, and leaves one with a syntax error alone. ${advice} and sync again. Nothing was changed.`,
      [this.path],
    );
  }
}

/** Parses the user's files as they are asked for, and follows their imports. */
export class UserFiles {
  readonly #project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    compilerOptions: { noLib: true, noResolve: true, types: [], target: ts.ScriptTarget.Latest },
  });
  readonly #parsed = new Map<string, UserFile>();
  readonly #host = {
    fileExists: isFile,
    readFile: (path: string) =>
      isFile(path) ? readFileSync(path, 'utf8').replace(/^\uFEFF/, '') : undefined,
    readDirectory: () => [],
    useCaseSensitiveFileNames: true,
  };
  readonly #options: ts.CompilerOptions;

  constructor(
    readonly context: SyncContext,
    private readonly sources: ProjectSources,
  ) {
    const { root } = context.config;
    const { config = {} } = ts.readConfigFile(join(root, 'tsconfig.json'), this.#host.readFile);
    const { options } = ts.parseJsonConfigFileContent(config, this.#host, root);
    // Bundler resolution takes a specifier with or without its extension.
    this.#options = {
      ...options,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
    };
  }

  get(path: string): UserFile | undefined {
    const content = this.sources.files.get(path);
    if (content && !this.#parsed.has(path)) {
      const name = `/${this.#parsed.size}.${path.endsWith('x') ? 'tsx' : 'ts'}`;
      this.#parsed.set(path, new UserFile(path, content, this.#project.createSourceFile(name, content.text)));
    }
    return this.#parsed.get(path);
  }

  /** The project's file that an import names, by `paths` in tsconfig.json too. */
  resolve(from: UserFile, specifier: string): string | undefined {
    const found = ts.resolveModuleName(specifier, from.path, this.#options, this.#host).resolvedModule;
    if (found) return found.isExternalLibraryImport ? undefined : join(found.resolvedFileName);
    return specifier.startsWith('.')
      ? join(dirname(from.path), specifier.replace(/(?:\.[jt]s)?$/, '.ts'))
      : undefined;
  }

  /** The files that have been edited. */
  changes(): FileChange[] {
    return [...this.#parsed.values()]
      .filter(({ edits }) => edits.length > 0)
      .map((file) => {
        file.assertParses(this.context.cwd);
        return { path: file.path, before: file.content.bytes, after: file.content.with(file.edits) };
      });
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
