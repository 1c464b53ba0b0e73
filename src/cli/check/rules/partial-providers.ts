import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import type { Source } from '../source.js';
import { returnTypesOf } from '../types.js';

/** Finds providers whose value lacks a member of the token's type. The compiler allows that, for the fakes of tests. */
export function* partialProviders(source: Source): Iterable<Finding> {
  const { checker } = source;
  for (const node of source.nodes.filter(ts.isObjectLiteralExpression)) {
    const entries = source.entriesOf(node);
    const [token, value, factory] = ['provide', 'useValue', 'useFactory'].map((key) => entries.get(key));
    const given = value ?? factory;
    const wanted = token && given && typeOfToken(source, token);
    if (!wanted) continue;
    const made = factory ? source.typesOf(factory).flatMap(returnTypesOf) : source.typesOf(given);
    const [lacked] = made
      .map((type) => checker.getAwaitedType(type) ?? type)
      .filter(({ flags }) => flags & ts.TypeFlags.Object)
      .flatMap((type) =>
        wanted.getProperties().filter((one) => isRequired(one) && !type.getProperty(one.name)),
      );
    if (lacked)
      yield {
        code: 'wrong-contract',
        node: given,
        message: `This has no \`${lacked.name}\`, which the users of ${quoted(token)} count on. A comparison with it is always false.`,
        fix: 'Give it a value.',
        mayBeMeant: true,
      };
  }
}

/** The `T` of `token<T>()`, or the instance of a class. */
function typeOfToken(source: Source, token: ts.Node): ts.Type | undefined {
  const value = source.valueOf(token);
  const [argument] =
    (ts.isCallExpression(value) && source.ours(value) === 'token' && value.typeArguments) || [];
  return argument
    ? source.checker.getTypeFromTypeNode(argument)
    : source.checker.getTypeAtLocation(token).getConstructSignatures()[0]?.getReturnType();
}

function isRequired({ flags, valueDeclaration }: ts.Symbol): boolean {
  const isHidden =
    valueDeclaration &&
    (ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
      ts.isPrivateIdentifier(ts.getNameOfDeclaration(valueDeclaration) ?? valueDeclaration));
  // A method that is absent throws when it is called.
  return !(flags & (ts.SymbolFlags.Optional | ts.SymbolFlags.Method)) && !isHidden;
}
