import ts from 'typescript';
import type { Finding } from '../finding.js';
import { optionValues, requestPathOf } from '../guards.js';
import { membersOf, type Source } from '../source.js';
import { isBinary, nameOf } from '../syntax.js';

/** Finds a property that is read from the principal, as a cast allows, and that no security handler gives. */
export function* principalCasts(source: Source): Iterable<Finding> {
  const given = principalTypes(source);
  if (given.length === 0 || given.some(({ flags }) => flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)))
    return;
  // Any claim may be in a token, but its subject is `sub`.
  const mayHave = (type: ts.Type, name: string): boolean =>
    source.checker.getApparentType(type).getProperty(name) !== undefined ||
    (type.getStringIndexType() !== undefined && !(name === 'id' && type.getProperty('sub')));
  const uses = source.nodes.filter((node) => {
    const path =
      ts.isPropertyAccessExpression(node) || ts.isBindingElement(node)
        ? requestPathOf(source, node)
        : undefined;
    return path?.length === 3 && path[1] === 'principal';
  });
  const isSet = (node: ts.Node): boolean => isBinary(node.parent, '=', '??=') && node.parent.left === node;
  const set = uses.filter(isSet).map(nameOf);
  for (const node of uses) {
    const name = nameOf(node);
    if (!set.includes(name) && !given.some((type) => mayHave(type, name)))
      yield {
        code: 'unknown-name',
        node,
        message: `No security handler gives a principal with \`${name}\`, so this seems to be always undefined.`,
        fix: 'Declare `Principals` in place of a cast. A schema of `claims` drops those that it does not list.',
        mayBeMeant: true,
      };
  }
}

/** What the security handlers may return. */
function principalTypes(source: Source): readonly ts.Type[] {
  const { checker } = source;
  return optionValues(source, 'createApi', 'security').flatMap((table) => {
    const handlers = [...source.entriesOf(table).values()];
    if (handlers.length === 0) return [checker.getAnyType()];
    return handlers.flatMap((handler) => {
      const [signature] = checker.getTypeAtLocation(source.valueOf(handler)).getCallSignatures();
      const result = signature?.getReturnType() ?? checker.getAnyType();
      return membersOf(checker.getAwaitedType(result) ?? result);
    });
  });
}
