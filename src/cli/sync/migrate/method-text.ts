import { Node, SyntaxKind, ts, type ClassElement, type Identifier } from 'ts-morph';
import type { UserClass } from '../controllers/user-classes.js';
import type { UserFile } from '../controllers/user-file.js';

/** The members of a class that have a name: one, or several for overloads. */
export function membersNamed({ node }: UserClass, name: string): ClassElement[] {
  return (node.getMembers() as Node[]).filter(
    (member) =>
      Node.hasName(member) && member.getName() === name && !(Node.isStaticable(member) && member.isStatic()),
  ) as ClassElement[];
}

/** Whether a member is a stub as sync wrote it, with no line of the user's in it. */
export function isStub(member: Node): boolean {
  const text = member
    .getFullText()
    .replace(/^\s*\/\*\* `[^`\n]*` \*\//, '')
    .replace(/\s+/g, '');
  return /^async[^(/]+\(_request:[^)/]+\):Promise<[^>/]+>\{thrownewNotImplemented\d*\(\);?\}$/.test(text);
}

/** The range of a member with its comments: from the end of the line before it, to the end of its own last line. */
export function rangeOf({ content: { text } }: UserFile, member: Node): { at: number; until: number } {
  const pastComments = (at: number): number => ts.getTrailingCommentRanges(text, at)?.at(-1)?.end ?? at;
  return { at: pastComments(member.getFullStart()), until: pastComments(member.getEnd()) };
}

/** The identifiers under a node that stand for a variable or a type, and not for a property. */
export function referencesIn(node: Node): Identifier[] {
  return node.getDescendantsOfKind(SyntaxKind.Identifier).filter((one) => {
    const parent = one.getParent();
    const isKey = (parent.compilerNode as { name?: unknown }).name === one.compilerNode;
    return !isKey || Node.isShorthandPropertyAssignment(parent) || Node.isExportSpecifier(parent);
  });
}

/** The names after `this.` under a node. */
export function ownMembersUsedIn(node: Node): Identifier[] {
  return node
    .getDescendantsOfKind(SyntaxKind.PropertyAccessExpression)
    .filter((one) => Node.isThisExpression(one.getExpression()))
    .map((one) => one.getNameNode() as Identifier);
}
