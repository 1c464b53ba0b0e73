import { dirname } from 'node:path';
import { Node, SyntaxKind, type ObjectLiteralExpression } from 'ts-morph';
import { RUNTIME, securityStub } from '../../emit/index.js';
import type { SecuritySchemeObject } from '../../spec/index.js';
import { pathFrom } from '../project-path.js';
import { Imports } from './controllers/imports.js';
import type { ProjectSources } from './controllers/project-sources.js';
import { UserFiles, type UserFile } from './controllers/user-file.js';
import type { SyncContext } from './sync-context.js';
import type { FileChange } from './transaction.js';

/** Adds a handler that refuses everyone for each new security scheme, since the API does not start without one. */
export async function planSecurityStubs(
  context: SyncContext,
  sources: ProjectSources,
  schemes: [name: string, scheme: SecuritySchemeObject][],
): Promise<{ changes: FileChange[]; notes: string[] }> {
  const files = new UserFiles(context, sources);
  const found = sources
    .mentioning(['security'])
    .filter((path) => !sources.isTest(path))
    .flatMap((path) => handlerObjectsIn(files.get(path) as UserFile));
  // With several documents, each has its handlers beside its controllers.
  const beside = found.filter(({ file }) => dirname(file.path) === dirname(context.config.controllers));
  const [{ file, object } = {}, other] = context.config.foreign.length > 0 ? beside : found;
  // A stub must not take the place of a handler that a spread brings in.
  if (!file || !object || other || object.getProperties().some(Node.isSpreadAssignment)) {
    const advice = 'Give it a handler in the `security` that createApi gets.';
    return { changes: [], notes: schemes.map(([name]) => `The security scheme "${name}" is new. ${advice}`) };
  }
  const missing = schemes.filter(([name]) => !hasMember(object, name));
  const stubs = missing.map(([name, scheme]) => ({ name, ...securityStub(name, scheme) }));
  const imports = new Imports(file, files);
  const typeName = object.getParentIfKind(SyntaxKind.VariableDeclaration)?.getTypeNode()?.getText();
  const type =
    file.syntax.getTypeAlias(typeName ?? '')?.getTypeNode() ?? file.syntax.getInterface(typeName ?? '');
  const principals = file.syntax
    .getDescendantsOfKind(SyntaxKind.InterfaceDeclaration)
    .find((one) => one.getName() === 'Principals');
  const append = async (
    holder: Node | undefined,
    open: string,
    pick: (stub: (typeof stubs)[number]) => string,
  ): Promise<void> => {
    const members = holder ? stubs.filter(({ name }) => !hasMember(holder, name)).map(pick) : [];
    if (!holder || members.length === 0) return;
    const text = await context.style.format(`${open} {\n${members.join('\n')}\n}`, file.path, {
      endOfLine: 'lf',
      insertPragma: false,
    });
    file.appendTo(holder, text.trimEnd().split('\n').slice(1, -1));
  };
  const last = object.getProperties().at(-1);
  if (last && stubs.length > 0 && !object.compilerNode.properties.hasTrailingComma)
    file.edits.push({ at: last.getEnd(), text: ',' });
  const isTyped = principals !== undefined && (Node.isTypeLiteral(type) || Node.isInterfaceDeclaration(type));
  await append(principals, 'interface A', ({ principal }) => principal);
  await append(isTyped ? type : undefined, 'interface A', ({ signature }) => signature);
  await append(object, 'const a =', ({ handler }) => handler(!isTyped));
  if (stubs.some(({ credential }) => credential === 'BasicCredential'))
    imports.use('BasicCredential', { package: RUNTIME }, true);
  await imports.insert(context.style);
  return {
    changes: files.changes(),
    notes: stubs.map(
      ({ name }) =>
        `The security scheme "${name}" is new. Its stub in ${pathFrom(context.cwd, file.path)} refuses everyone until you fill it in.`,
    ),
  };
}

/** The objects in `const security = { … }` and in `createApi({ security: { … } })`. */
function handlerObjectsIn(file: UserFile): { file: UserFile; object: ObjectLiteralExpression }[] {
  return file.syntax.getDescendantsOfKind(SyntaxKind.ObjectLiteralExpression).flatMap((object) => {
    const holder = object.getFirstAncestor(
      (one) => !Node.isAsExpression(one) && !Node.isSatisfiesExpression(one),
    );
    const isNamed =
      (Node.isVariableDeclaration(holder) || Node.isPropertyAssignment(holder)) &&
      holder.getName() === 'security';
    const call = holder?.getParent()?.getParentIfKind(SyntaxKind.CallExpression)?.getExpression().getText();
    return isNamed && (Node.isVariableDeclaration(holder) || call === 'createApi') ? [{ file, object }] : [];
  });
}

function hasMember(holder: Node, name: string): boolean {
  return holder
    .forEachChildAsArray()
    .some((member) => Node.hasName(member) && member.getName().replace(/^(["'])(.*)\1$/s, '$2') === name);
}
