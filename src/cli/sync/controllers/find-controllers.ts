import { basename, dirname } from 'node:path';
import { Node, SyntaxKind } from 'ts-morph';
import type { SyncContext } from '../sync-context.js';
import { Bindings } from './bindings.js';
import type { ProjectSources } from './project-sources.js';
import { subclassesIn, type Subclass } from './user-classes.js';
import type { UserFile, UserFiles } from './user-file.js';

/** The user's subclasses of the base classes. Only files that use a name by which one can be reached are parsed. */
export function findSubclasses(
  { config }: SyncContext,
  sources: ProjectSources,
  files: UserFiles,
  baseNames: ReadonlySet<string>,
): Subclass[] {
  const bindings = new Bindings(files, config.output, baseNames);
  const unread = new Set([...sources.files.keys()].filter((path) => !sources.isTest(path)));
  const found: Subclass[] = [];
  for (let words = [...baseNames]; words.length > 0;) {
    const matched = sources.mentioning(words).filter((path) => unread.delete(path));
    words = matched.flatMap((path) => {
      const file = files.get(path) as UserFile;
      const classes = subclassesIn(file, bindings);
      found.push(...classes);
      return [...classes.map(({ name }) => name), ...aliasesIn(file)];
    });
  }
  return found;
}

/** The subclasses that must have every method themselves: those that can be made, and inherit from no other such. */
export function implementersAmong(classes: Subclass[]): Subclass[] {
  const concrete = classes.filter(({ node }) => !node.isAbstract());
  const nodes = new Set<Node>(concrete.map(({ node }) => node));
  return concrete.filter(({ ancestors }) => !ancestors.some(({ node }) => nodes.has(node)));
}

/** The other names under which a file may hand a class on. A default export is known by its module's name. */
function aliasesIn({ path, syntax, content }: UserFile): string[] {
  const stem = basename(path).replace(/\.\w+$/, '');
  const mayBeClass = (value: Node | undefined): boolean =>
    Node.isIdentifier(value) || Node.isPropertyAccessExpression(value) || Node.isCallExpression(value);
  return [
    ...syntax.getDescendantsOfKind(SyntaxKind.ExportSpecifier).map((one) => one.compilerNode.name.text),
    ...syntax
      .getVariableDeclarations()
      .filter((one) => mayBeClass(one.getInitializer()) && /^\p{Lu}/u.test(one.getName()))
      .map((one) => one.getName()),
    ...(/(?:export|as)\s+default\b/.test(content.text)
      ? [stem === 'index' ? basename(dirname(path)) : stem]
      : []),
  ].filter((word) => word !== 'default');
}
