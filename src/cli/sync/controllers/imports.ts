import { Node, SyntaxKind, ts, type ImportDeclaration } from 'ts-morph';
import type { CodeStyle } from '../code-style.js';
import { specifierOf } from './bindings.js';
import { claimName, importText, specifierFrom } from './specifier.js';
import type { UserFile, UserFiles } from './user-file.js';

/** What to import from: a file of the project by its absolute path, or a package by its name. */
export type ImportSource = { path: string } | { package: string };

/** The imports that new code in one file needs. */
export class Imports {
  readonly #taken: Set<string>;
  readonly #wanted = new Map<
    string,
    { source: ImportSource; typeOnly: boolean; names: Map<string, string> }
  >();

  constructor(
    private readonly file: UserFile,
    private readonly files: UserFiles,
  ) {
    // Any other use of a name, even of a global, would change its meaning under a new import.
    this.#taken = new Set(
      file.syntax.getDescendantsOfKind(SyntaxKind.Identifier).map((one) => one.getText()),
    );
  }

  /** The name that an export has in the file. It is imported if need be, under an alias if `local` is in use. `*` is the whole module. */
  use(name: string, source: ImportSource, typeOnly: boolean, local = name): string {
    const whole = this.#declarationsOf(source)
      .map((one) =>
        name === '*' ? one.getNamespaceImport() : name === 'default' ? one.getDefaultImport() : undefined,
      )
      .find(Boolean);
    if (whole) return whole.getText();
    const present = this.#declarationsOf(source)
      .flatMap((declaration) => declaration.getNamedImports().map((item) => ({ declaration, item })))
      .find(
        ({ declaration, item }) =>
          item.getName() === name && (typeOnly || !(declaration.isTypeOnly() || item.isTypeOnly())),
      );
    if (present) return present.item.compilerNode.name.text;
    const key = JSON.stringify([source, typeOnly]);
    const wanted = this.#wanted.get(key) ?? { source, typeOnly, names: new Map<string, string>() };
    this.#wanted.set(key, wanted);
    if (!wanted.names.has(name)) wanted.names.set(name, claimName(local, this.#taken));
    return wanted.names.get(name) as string;
  }

  /** Adds the imports to the file as whole lines, so that no line of the user's changes. */
  async insert(style: CodeStyle): Promise<void> {
    let statements = '';
    for (const { source, typeOnly, names } of this.#wanted.values()) {
      const declarations = this.#declarationsOf(source);
      if (!names.has('*') && declarations.some((one) => this.#extend(one, names, typeOnly))) continue;
      const [known] = declarations.map(specifierOf);
      const specifier =
        known ??
        ('path' in source
          ? specifierFrom(this.files.context.config, this.file.path, source.path)
          : source.package);
      statements += importText(names, specifier, typeOnly);
    }
    if (statements === '') return;
    const text = await style.format(statements, this.file.path, { endOfLine: 'lf', insertPragma: false });
    const { at, before, after } = this.#insertionPoint();
    this.file.edits.push({ at, text: before + text + after });
  }

  /** A list that has a name to a line, each with its comma, takes more lines. */
  #extend(declaration: ImportDeclaration, names: Map<string, string>, typeOnly: boolean): boolean {
    const list = declaration.getImportClause()?.getNamedBindings();
    if (!Node.isNamedImports(list) || (declaration.isTypeOnly() && !typeOnly)) return false;
    const last = list.getElements().at(-1);
    const close = list.getEnd() - 1;
    if (!last || !list.compilerNode.elements.hasTrailingComma || !this.file.beginsLine(close)) return false;
    const start =
      this.file.indentAt(last.getStart()) + (typeOnly && !declaration.isTypeOnly() ? 'type ' : '');
    const lines = [...names].map(
      ([name, local]) => `${start}${name === local ? name : `${name} as ${local}`},\n`,
    );
    this.file.edits.push({ at: this.file.lineStart(close), text: lines.join('') });
    return true;
  }

  /** After the last import and the comments on its line, or else before the first statement. */
  #insertionPoint(): { at: number; before: string; after: string } {
    const { syntax, content } = this.file;
    const last = syntax.getImportDeclarations().at(-1)?.getEnd();
    if (last === undefined) {
      const at = syntax.getStatements()[0]?.getStart(true) ?? content.text.length;
      return { at, before: this.file.beginsLine(at) ? '' : '\n', after: '\n' };
    }
    const end = ts.getTrailingCommentRanges(content.text, last)?.at(-1)?.end ?? last;
    const lineEnd = /^[ \t]*(?:\r\n|\n|\r)/.exec(content.text.slice(end))?.[0];
    return { at: end + (lineEnd?.length ?? 0), before: lineEnd ? '' : '\n', after: '' };
  }

  #declarationsOf(source: ImportSource): ImportDeclaration[] {
    return this.file.syntax.getImportDeclarations().filter((one) => {
      const specifier = specifierOf(one);
      return 'path' in source
        ? this.files.resolve(this.file, specifier) === source.path
        : specifier === source.package;
    });
  }
}
