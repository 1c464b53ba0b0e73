import type { ImportDeclaration, Node } from 'ts-morph';
import type { UserFile } from '../controllers/user-file.js';
import { referencesIn } from './method-text.js';

/** The names that an import brings in. */
export function importedBy(declaration: ImportDeclaration): string[] {
  return [
    ...[declaration.getDefaultImport(), declaration.getNamespaceImport()].flatMap(
      (one) => one?.getText() ?? [],
    ),
    ...declaration.getNamedImports().map((one) => one.compilerNode.name.text),
  ];
}

/** The imported names that a file uses. */
export function usedImports({ syntax }: UserFile): Set<string> {
  const imported = new Set(syntax.getImportDeclarations().flatMap(importedBy));
  const uses = referencesIn(syntax).filter(
    (one) => !one.getFirstAncestor((above) => above.getKindName() === 'ImportDeclaration'),
  );
  return new Set(uses.map((one) => one.getText()).filter((name) => imported.has(name)));
}

/** Takes out the imports that were used before a migration, and are no longer. */
export function removeUnusedImports(file: UserFile, usedBefore: ReadonlySet<string>): void {
  const used = usedImports(file);
  const isSpent = (name: string): boolean => usedBefore.has(name) && !used.has(name);
  const { text } = file.content;
  const cut = (node: Node, tail: RegExp): void => {
    const [at, end] = [node.getStart(), node.getEnd()];
    const until = end + (tail.exec(text.slice(end))?.[0].length ?? 0);
    const isWholeLine = file.beginsLine(at) && text[until - 1] === '\n';
    file.edits.push({ at: isWholeLine ? file.lineStart(at) : at, until, text: '' });
  };
  for (const declaration of file.syntax.getImportDeclarations()) {
    const names = importedBy(declaration);
    if (names.length > 0 && names.every(isSpent)) {
      cut(declaration, /^[ \t]*\r?\n/);
      continue;
    }
    const items = declaration.getNamedImports();
    const kept = items.findLast((one) => !isSpent(one.compilerNode.name.text));
    for (const item of items.filter((one) => isSpent(one.compilerNode.name.text))) {
      // On one line, a name at the end goes with the comma before it.
      if (kept && item.getStart() > kept.getStart() && !file.beginsLine(item.getStart()))
        file.edits.push({ at: item.getFullStart() - 1, until: item.getEnd(), text: '' });
      else cut(item, /^,?[ \t]*(?:\r?\n)?/);
    }
  }
}
