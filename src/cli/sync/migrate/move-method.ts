import { join } from 'node:path';
import { Node, SyntaxKind, type ClassElement } from 'ts-morph';
import type { ControllerPlan } from '../../../emit/index.js';
import type { Edit } from '../../file-text.js';
import { specifierOf } from '../controllers/bindings.js';
import type { ImportSource, Imports } from '../controllers/imports.js';
import type { UserClass } from '../controllers/user-classes.js';
import type { UserFile, UserFiles } from '../controllers/user-file.js';
import type { SyncContext } from '../sync-context.js';
import { ownMembersUsedIn, rangeOf, referencesIn } from './method-text.js';
import { importedBy } from './unused-imports.js';

/** One method that is to serve its operation under another name, or in another class. */
export interface Move {
  from: UserClass;
  member: ClassElement;
  to: UserClass;
  /** What sync has put where the method belongs. */
  stub: ClassElement;
  plan: ControllerPlan['methods'][number];
  /** The route as the method's comment has it. */
  route: string;
}

/** What moving methods needs. */
export interface Mover {
  context: SyncContext;
  files: UserFiles;
  importsOf(file: UserFile): Imports;
}

/** Puts a method in place of its stub, with the imports that it needs. Gives the names that it uses and cannot take along. */
export function moveMethod(mover: Mover, move: Move, renamed: ReadonlyMap<string, string>): string[] {
  const { from, member, to, stub, plan } = move;
  const range = rangeOf(from.file, member);
  const edits: Edit[] = [];
  const replace = (node: Node, text: string): unknown =>
    node.getText() !== text && edits.push({ at: node.getStart(), until: node.getEnd(), text });
  const left = new Set<string>();

  replace((member as Node as Node & { getNameNode(): Node }).getNameNode(), plan.name);
  const types = operationTypes(member, plan);
  const index = { path: join(mover.context.config.output, 'index.ts') };
  for (const use of referencesIn(member)) {
    const name = use.getText();
    const source = from.file.syntax.getImportDeclarations().find((one) => importedBy(one).includes(name));
    const type = source && types.get(name);
    if (type) replace(use, mover.importsOf(to.file).use(type, index, true));
    else if (to.file === from.file) continue;
    else if (source) {
      const local = carryImport(mover, move, source, name);
      replace(
        use,
        Node.isShorthandPropertyAssignment(use.getParent()) && local !== name ? `${name}: ${local}` : local,
      );
    } else if (from.file.syntax.getLocal(name)) left.add(name);
  }
  for (const use of ownMembersUsedIn(member)) {
    const name = renamed.get(use.getText()) ?? use.getText();
    replace(use, name);
    if (to !== from && !to.members.has(name)) left.add(`this.${name}`);
  }
  const comment = from.file.content.text.slice(range.at, member.getStart()).indexOf(`\`${move.route}\``);
  if (comment >= 0) {
    const at = range.at + comment + 1;
    edits.push({
      at,
      until: at + move.route.length,
      text: `${plan.method} ${plan.path}`.replaceAll('*/', '*\\/'),
    });
  }

  if (to === from) {
    from.file.edits.push(...edits, { ...rangeOf(to.file, stub), text: '' });
    return [];
  }
  let text = from.file.content.text.slice(range.at, range.until);
  for (const edit of edits.toSorted((a, b) => b.at - a.at))
    text = text.slice(0, edit.at - range.at) + edit.text + text.slice((edit.until ?? edit.at) - range.at);
  const place = rangeOf(to.file, stub);
  const gap = /^\s*\n/.exec(to.file.content.text.slice(place.at))?.[0] ?? ' ';
  to.file.edits.push({ ...place, text: gap + text.replace(/^\s*\n/, '') });
  from.file.edits.push({ ...range, text: '' });
  return [...left];
}

/** Renames the types of some moves' operations in the other members of their class, as in a helper or a caller. */
export function renameTypesBeside(mover: Mover, own: Move[], all: Move[]): void {
  const [{ from }] = own as [Move];
  const index = { path: join(mover.context.config.output, 'index.ts') };
  const types = new Map(own.flatMap(({ member, plan }) => [...operationTypes(member, plan)]));
  for (const member of from.node.getMembers()) {
    if (all.some((move) => move.member === member || move.stub === member)) continue;
    for (const use of referencesIn(member as ClassElement)) {
      const type = types.get(use.getText());
      const isImported = from.file.syntax
        .getImportDeclarations()
        .some((one) => importedBy(one).includes(use.getText()));
      if (type && isImported && type !== use.getText())
        from.file.edits.push({
          at: use.getStart(),
          until: use.getEnd(),
          text: mover.importsOf(from.file).use(type, index, true),
        });
    }
  }
}

/** The names by which a method knows the types of its operation, with the names that they have now. */
function operationTypes(member: Node, { requestType, responseType }: Move['plan']): Map<string, string> {
  const method = Node.isPropertyDeclaration(member) ? member.getInitializer() : member;
  const types = new Map<string, string>();
  if (!Node.isParametered(method) || !Node.isReturnTyped(method)) return types;
  const add = (annotation: Node | undefined, ending: RegExp, now: string): void => {
    const name = annotation
      ?.getDescendantsOfKind(SyntaxKind.Identifier)
      .find((one) => ending.test(one.getText()));
    if (name) types.set(name.getText(), now);
  };
  const [first] = method.getParameters();
  // A parameter with a decorator gets a part of the request, which may be a schema of any name.
  if (first?.getDecorators().length === 0)
    add(first.getTypeNode(), /(?<!^Handler)Request_?\d*$/, requestType);
  add(method.getReturnTypeNode(), /(?<!^Handler)Response_?\d*$/, responseType);
  return types;
}

function carryImport(
  { files, importsOf }: Mover,
  { from, to }: Move,
  declaration: ReturnType<UserFile['syntax']['getImportDeclarations']>[number],
  local: string,
): string {
  const specifier = specifierOf(declaration);
  const path = files.resolve(from.file, specifier);
  const source: ImportSource =
    specifier.startsWith('.') && path !== undefined ? { path } : { package: specifier };
  const named = declaration.getNamedImports().find((one) => one.compilerNode.name.text === local);
  const name = named?.getName() ?? (declaration.getNamespaceImport()?.getText() === local ? '*' : 'default');
  return importsOf(to.file).use(
    name,
    source,
    declaration.isTypeOnly() || named?.isTypeOnly() === true,
    local,
  );
}
