import { existsSync } from 'node:fs';
import { Node, SyntaxKind } from 'ts-morph';
import { isWithin } from '../../project-path.js';
import type { UserFile, UserFiles } from './user-file.js';

/** What a name stands for: something of the generated code, a declaration of the user's, or a whole module. */
export type Binding =
  | { kind: 'generated'; name: string }
  | { kind: 'code'; file: UserFile; node: Node }
  | { kind: 'module'; file: UserFile; specifier: string };

/** Follows names through imports, aliases and re-exports, by syntax alone. */
export class Bindings {
  readonly #following = new Set<string>();

  constructor(
    private readonly files: UserFiles,
    private readonly output: string,
    private readonly baseNames: ReadonlySet<string>,
  ) {}

  of(file: UserFile, node: Node): Binding | undefined {
    if (Node.isIdentifier(node)) return this.#local(file, node.getText());
    if (Node.isPropertyAccessExpression(node)) {
      const owner = this.of(file, node.getExpression());
      return owner?.kind === 'module'
        ? this.#imported(owner.file, owner.specifier, node.getName())
        : undefined;
    }
    if (
      Node.isParenthesizedExpression(node) ||
      Node.isAsExpression(node) ||
      Node.isSatisfiesExpression(node)
    ) {
      return this.of(file, node.getExpression());
    }
    return { kind: 'code', file, node };
  }

  #local(file: UserFile, name: string): Binding | undefined {
    return this.#once(`${file.path} local ${name}`, () => {
      const { syntax } = file;
      const declared = syntax.getClass(name) ?? syntax.getFunction(name);
      if (declared) return { kind: 'code', file, node: declared };
      const value = syntax.getVariableDeclaration(name)?.getInitializer();
      if (value) return this.of(file, value);
      for (const one of syntax.getImportDeclarations()) {
        const specifier = specifierOf(one);
        if (one.getNamespaceImport()?.getText() === name) return { kind: 'module', file, specifier };
        if (one.getDefaultImport()?.getText() === name) return this.#imported(file, specifier, 'default');
        const named = one.getNamedImports().find((item) => item.compilerNode.name.text === name);
        if (named) return this.#imported(file, specifier, named.getName());
      }
      return undefined;
    });
  }

  #imported(from: UserFile, specifier: string, name: string): Binding | undefined {
    const path = this.files.resolve(from, specifier);
    const file = path === undefined ? undefined : this.files.get(path);
    if (file) return this.#once(`${path} export ${name}`, () => this.#exported(file, name));
    // An import that leads nowhere is given the benefit of the doubt: the output may not be written yet.
    const isGenerated = path === undefined || isWithin(this.output, path) || !existsSync(path);
    return isGenerated && this.baseNames.has(name) ? { kind: 'generated', name } : undefined;
  }

  #exported(file: UserFile, name: string): Binding | undefined {
    const { syntax } = file;
    if (name === 'default') {
      const declared = [...syntax.getClasses(), ...syntax.getFunctions()].find((one) =>
        one.hasDefaultKeyword(),
      );
      const node = declared ?? syntax.getExportAssignments()[0]?.getExpression();
      if (node) return this.of(file, node);
    }
    const everything: string[] = [];
    for (const one of syntax.getExportDeclarations()) {
      const specifier = one.hasModuleSpecifier() ? specifierOf(one) : undefined;
      const named = one
        .getNamedExports()
        .find((item) => item.compilerNode.name.text === name)
        ?.getName();
      if (named)
        return specifier === undefined ? this.#local(file, named) : this.#imported(file, specifier, named);
      if (specifier === undefined || one.hasNamedExports()) continue;
      if (one.getNamespaceExport()?.getName() === name) return { kind: 'module', file, specifier };
      if (!one.getNamespaceExport()) everything.push(specifier);
    }
    return (
      this.#local(file, name) ??
      everything
        .map((specifier) => this.#imported(file, specifier, name))
        .find((found) => found !== undefined)
    );
  }

  /** Exports may go round in a circle. */
  #once(key: string, follow: () => Binding | undefined): Binding | undefined {
    if (this.#following.has(key)) return undefined;
    this.#following.add(key);
    const found = follow();
    this.#following.delete(key);
    return found;
  }
}

/** The module that an import or export names; empty where it is half written. */
export function specifierOf(declaration: Node): string {
  return declaration.getFirstChildByKind(SyntaxKind.StringLiteral)?.getLiteralText() ?? '';
}
