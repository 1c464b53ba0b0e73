import { Node, SyntaxKind, type ArrayLiteralExpression } from 'ts-morph';
import type { SyncContext } from '../sync-context.js';
import type { Imports } from './imports.js';
import type { NewController } from './new-files.js';
import type { UserFile } from './user-file.js';

/** The array in `const controllers = […]` or `{ controllers: […] }`, if a file has just one. */
export function controllerListIn({ syntax }: UserFile): ArrayLiteralExpression | undefined {
  const lists = syntax.getDescendantsOfKind(SyntaxKind.ArrayLiteralExpression).filter((list) => {
    const holder = list.getFirstAncestor(
      (one) => !Node.isAsExpression(one) && !Node.isSatisfiesExpression(one),
    );
    return (
      (Node.isVariableDeclaration(holder) || Node.isPropertyAssignment(holder)) &&
      holder.getName() === 'controllers'
    );
  });
  return lists.length === 1 ? lists[0] : undefined;
}

/** Adds classes to the list of controllers, unless it has them. */
export async function register(
  { style }: SyncContext,
  file: UserFile,
  list: ArrayLiteralExpression,
  controllers: NewController[],
  imports: Imports,
): Promise<void> {
  const listed = new Set(list.getDescendantsOfKind(SyntaxKind.Identifier).map((one) => one.getText()));
  const names = controllers
    .map(({ className, path }) => imports.use(className, { path }, false))
    .filter((name) => !listed.has(name));
  if (names.length === 0) return;

  const insert = (at: number, text: string): number => file.edits.push({ at, text });
  const { printWidth = 80, tabWidth = 2, useTabs, trailingComma } = await style.optionsFor(file.path);
  const elements = list.getElements();
  const last = elements.at(-1);
  const close = list.getEnd() - 1;
  const { hasTrailingComma, end } = list.compilerNode.elements;
  const outer = file.indentAt(list.getStart());
  const inner = outer + (useTabs ? '\t' : ' '.repeat(tabWidth));
  if (last && !hasTrailingComma) insert(last.getEnd(), ',');

  if (file.beginsLine(close)) {
    const indent = last && file.beginsLine(last.getStart()) ? file.indentAt(last.getStart()) : inner;
    const comma = (last ? hasTrailingComma : trailingComma !== 'none') ? ',' : '';
    insert(file.lineStart(close), `${names.map((name) => indent + name).join(',\n')}${comma}\n`);
    return;
  }
  const inline = `${last ? ' ' : ''}${names.join(', ')}`;
  const line = /.*/.exec(file.content.text.slice(file.lineStart(close)))?.[0] ?? '';
  if (line.length + inline.length + 1 <= printWidth || useTabs || /[\n/]/.test(list.getText())) {
    insert(end, inline);
    return;
  }
  // The list is broken into lines by insertion alone: the space after a comma becomes part of the indent.
  for (const element of elements) {
    insert(element.getFullStart(), `\n${inner.slice(element.getLeadingTriviaWidth())}`);
  }
  insert(
    end,
    `${names.map((name) => `\n${inner}${name}`).join(',')}${trailingComma === 'none' ? '' : ','}\n${outer}`,
  );
}
