import ts from 'typescript';
import type { Finding } from '../finding.js';
import { isUnread, originOf, securityHandlers } from '../guards.js';
import type { Source } from '../source.js';
import { descendants, isBinary, nameOf, outcomesOf, receiverOf, returnsOf, type Code } from '../syntax.js';
import { isBoolean, isNamed } from '../types.js';

// What these libraries offer to a security handler says no by its result, and not by throwing.
const OF_THE_PLATFORM = /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\/(?:crypto|buffer[\w.]*)\.d\.ts$/;

/** Finds security handlers that let in a caller who has no credential that is right. */
export function* openDoors(source: Source): Iterable<Finding> {
  for (const code of securityHandlers(source)) {
    const slip = (message: string, fix: string): Finding => ({
      code: 'unchecked-credential',
      node: code,
      message,
      fix,
      // For guests, for a key that is sent as the name, or behind a gateway that has checked the token.
      mayBeMeant: true,
    });
    if (neverRefuses(source, code))
      yield slip(
        'Each result of this security handler is a caller, so a wrong credential is let in too.',
        'Return false for a 401.',
      );
    else if (decodesByHand(source, code))
      yield slip(
        'This security handler reads the claims of a token, and never checks its signature.',
        'Use jwt() of openapi-scaffold/jwt.',
      );
    else if (keepsTokensForEver(source, code))
      yield slip(
        'This security handler remembers what jwt() said of a token, so the token never expires.',
        'Call jwt() for each request.',
      );
    else if (comparesAsHex(source, code))
      yield slip(
        'This security handler decodes both keys as hex, which stops at the first other letter. So keys that are no hex can both be empty, and equal.',
        'Compare their bytes as text, or their hashes.',
      );
    else if (ignoresThePassword(source, code))
      yield slip('This security handler never reads the password, so a name is enough.', 'Check `password`.');
    for (const node of unreadArguments(source, code))
      yield {
        ...slip(
          `A security handler relies on this function, which never reads \`${nameOf(node)}\`.`,
          'Use it, or start its name with _.',
        ),
        node,
      };
  }
}

/** Whether a handler chooses between callers, or puts its verdict inside one, and has no way to say no. */
function neverRefuses(source: Source, code: Code): boolean {
  const choicesOf = (given: ts.Node): ts.Node[] => {
    const node = source.valueOf(given);
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(choicesOf);
    // The left side is the result only where it is a caller.
    return isBinary(node, '||', '??') ? choicesOf(node.right) : [node];
  };
  const isCaller = (node: ts.Node): boolean =>
    ts.isObjectLiteralExpression(node) ||
    node.kind === ts.SyntaxKind.TrueKeyword ||
    (ts.isStringLiteralLike(node) && node.text !== '');
  const mayThrow = (node: ts.Node): boolean =>
    ts.isThrowStatement(node) ||
    (ts.isReturnStatement(node) && !node.expression) ||
    (ts.isCallExpression(node) &&
      !source.calleeOf(node) &&
      (/^(?:parse|reject)$/.test(nameOf(node)) ||
        !OF_THE_PLATFORM.test(source.declarationOf(node.expression)?.getSourceFile().fileName ?? '')));

  const holdsAVerdict = (result: ts.Node): boolean =>
    [...source.entriesOf(result).values()].some(
      (one) => source.typesOf(one).length > 1 && source.typesOf(one).every(isBoolean),
    );
  const last = ts.isBlock(code.body) ? code.body.statements.at(-1) : undefined;
  return (
    (returnsOf(code).flatMap(outcomesOf).length > 1 || returnsOf(code).some(holdsAVerdict)) &&
    returnsOf(code).flatMap(choicesOf).every(isCaller) &&
    (!last || ts.isReturnStatement(last)) &&
    !source.reachedFrom(code).some(mayThrow)
  );
}

function keepsTokensForEver(source: Source, code: Code): boolean {
  const nodes = source.reachedFrom(code);
  const stores = descendants(code).some(
    (one) =>
      ts.isCallExpression(one) &&
      nameOf(one) === 'set' &&
      one.arguments.length === 2 &&
      source.typesOf(receiverOf(one) ?? one).some((type) => isNamed(type, /^Map$/)) &&
      originOf(source, one.arguments[0] ?? one).root === code.parameters[0],
  );
  return (
    stores &&
    nodes.some((one) => source.ours(one) === 'jwt') &&
    !descendants(code).some((one) => /^(?:exp|Date|setTimeout)$/.test(nameOf(one)))
  );
}

/** The parameters that the functions which a handler calls are given, and never read. */
function unreadArguments(source: Source, code: Code): ts.Node[] {
  return source
    .reachedFrom(code)
    .filter(ts.isCallExpression)
    .flatMap((call) => source.calleeOf(call)?.parameters.slice(0, call.arguments.length) ?? [])
    .filter((one) => isUnread(source, one));
}

/** A digest is hex for certain, and a key that was configured is not. */
function comparesAsHex(source: Source, code: Code): boolean {
  const calls = source.reachedFrom(code).filter(ts.isCallExpression);
  const decodings = calls.filter(
    (call) => call.expression.getText() === 'Buffer.from' && nameOf(call.arguments[1] ?? call) === 'hex',
  );
  return (
    decodings.length > 1 &&
    !calls.some((call) => /digest|hash|scrypt|pbkdf2|^(?:test|regex|hex)$/i.test(nameOf(call)))
  );
}

function decodesByHand(source: Source, code: Code): boolean {
  const names = source.reachedFrom(code).map(nameOf);
  const has = (name: RegExp): boolean => names.some((one) => name.test(one));
  return has(/^(?:atob|base64(?:url)?)$/) && has(/^JSON$/) && has(/^\.$/) && !has(/verif|hmac|^jwt$|sign/i);
}

/** Whether a handler for Basic authentication takes the name out of its credential, and nothing else. */
function ignoresThePassword(source: Source, code: Code): boolean {
  const [credential] = code.parameters;
  if (!credential || !source.typesOf(credential).some((type) => isNamed(type, /^BasicCredential$/)))
    return false;
  const keys = descendants(code.body)
    .filter(ts.isIdentifier)
    .map((one) => originOf(source, receiverOf(one.parent) === one ? one.parent : one))
    .filter(({ root }) => root === credential)
    .map(({ keys: [key] }) => key);
  return keys.length > 0 && keys.every((key) => key === 'username');
}
