import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import type { Source } from '../source.js';
import { enclosing, isBinary, isCode, nameOf } from '../syntax.js';
import { returnTypesOf } from '../types.js';

const LATER = /^(?:then|set(?:Timeout|Interval|Immediate)|on|once|subscribe|watch\w*|readFile)$/;

/** Finds providers whose value is not yet loaded, or lacks a member of the token's type, as only a test's fake should. */
export function* partialProviders(source: Source): Iterable<Finding> {
  const { checker } = source;
  for (const node of source.nodes.filter(ts.isObjectLiteralExpression)) {
    const entries = source.entriesOf(node);
    const [token, value, factory] = ['provide', 'useValue', 'useFactory'].map((key) => entries.get(key));
    const given = value ?? factory;
    if (value) yield* staleValue(source, value);
    const wanted = token && given && typeOfToken(source, token);
    if (!wanted || wanted.flags & (ts.TypeFlags.Void | ts.TypeFlags.Undefined)) continue;
    const isRequired = (property: ts.Symbol): boolean =>
      property.declarations?.some((one) => source.owns(one)) === true && isPublicValue(property);
    const made = factory ? source.typesOf(factory).flatMap(returnTypesOf) : source.typesOf(given);
    if (
      made.length > 0 &&
      made.every((type) => (checker.getAwaitedType(type) ?? type).flags & ts.TypeFlags.Void)
    )
      yield {
        code: 'wrong-contract',
        node: given,
        message: `This factory returns nothing, so ${quoted(token)} is undefined.`,
        fix: 'Return the value. After =>, an object needs brackets.',
        mayBeMeant: true,
      };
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

/** `useValue: list` keeps what the variable held then, where a function gives it another value later. */
function* staleValue(source: Source, value: ts.Node): Iterable<Finding> {
  const declaration = ts.isIdentifier(value) ? source.declarationOf(value) : undefined;
  const isAssignedLater = (use: ts.Node): boolean =>
    isBinary(use.parent, '=') &&
    use.parent.left === use &&
    enclosing(use) !== enclosing(value) &&
    ts.findAncestor(
      use,
      (one) => isCode(one) && ts.isCallExpression(one.parent) && LATER.test(nameOf(one.parent)),
    ) !== undefined;
  if (declaration && source.referencesTo(declaration).some(isAssignedLater))
    yield {
      code: 'forgotten-state',
      node: value,
      message: `The provider keeps the first value of ${quoted(value)}, and never sees the one that is assigned later.`,
      fix: 'Load it in an async useFactory, or change the value in place.',
      mayBeMeant: true,
    };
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

function isPublicValue({ flags, valueDeclaration }: ts.Symbol): boolean {
  const isHidden =
    valueDeclaration &&
    (ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
      ts.isPrivateIdentifier(ts.getNameOfDeclaration(valueDeclaration) ?? valueDeclaration));
  // A method that is absent throws when it is called.
  return !(flags & (ts.SymbolFlags.Optional | ts.SymbolFlags.Method)) && !isHidden;
}
