import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { isRefusal, originOf } from '../guards.js';
import type { Source } from '../source.js';
import { bare, descendants, isBinary, isCode, isNot, nameOf, receiverOf } from '../syntax.js';
import { isNullish, isStandardSchema } from '../types.js';

const A_FORMAT = /^(?:email|url|uri|uuid|date|date-?time|ipv[46])$/;

/** Finds code that reads as one thing, and does another. */
export function* lookalikes(source: Source): Iterable<Finding> {
  for (const node of source.nodes) {
    const found = ts.isCallExpression(node)
      ? misleadingCall(source, node)
      : ts.isIfStatement(node)
        ? absentList(source, node)
        : replacedPart(source, node);
    if (found) yield { ...found, mayBeMeant: true };
  }
}

function misleadingCall(source: Source, node: ts.CallExpression): Finding | undefined {
  const [name, [first]] = [nameOf(node), node.arguments];
  if (!first) return undefined;
  if (
    name === 'string' &&
    ts.isStringLiteralLike(first) &&
    A_FORMAT.test(first.text) &&
    source.typesOf(node).some(isStandardSchema)
  )
    return {
      code: 'unchecked-input',
      node: first,
      message: 'This is the text of an error, and no format.',
      fix: "Use the library's own check, such as z.email().",
    };
  const isBuiltIn = (): boolean =>
    source.declarationOf(node.expression)?.getSourceFile().hasNoDefaultLib === true;
  if (/^(?:includes|has|indexOf)$/.test(name) && ts.isObjectLiteralExpression(first) && isBuiltIn())
    return {
      code: 'constant-condition',
      node: first,
      message: 'A new object is in no list, however alike its items are.',
      fix: 'Compare a property, with some().',
    };
  const lists =
    /^(?:merge|defaults(?:Deep)?)$/.test(name) && !source.calleeOf(node)
      ? node.arguments.filter((one) => source.entriesOf(one).has('middleware'))
      : [];
  return lists.length > 1
    ? {
        code: 'overwritten',
        node,
        message: `${quoted(node)} does not join lists, so one \`middleware\` displaces the other.`,
        fix: 'Spread both lists into one.',
      }
    : undefined;
}

/** `if (roles && !roles.includes(role)) throw …` passes a caller who has no roles at all. */
function absentList(source: Source, { expression, thenStatement }: ts.IfStatement): Finding | undefined {
  const node = bare(expression);
  if (
    !isBinary(node, '&&') ||
    !isNot(node.right) ||
    !/^(?:includes|has|some)$/.test(nameOf(node.right.operand))
  )
    return undefined;
  const isOfTheCaller =
    source.reachedFrom(node.left).some((one) => /^principals?$/.test(nameOf(one))) ||
    originOf(source, node.left).keys.includes('principal');
  const isSame = receiverOf(node.right.operand)?.getText() === node.left.getText();
  return isSame &&
    isOfTheCaller &&
    source.typesOf(node.left).some(isNullish) &&
    descendants(thenStatement).some(isRefusal)
    ? {
        code: 'constant-condition',
        node,
        message: `A caller with no ${quoted(node.left)} passes this check.`,
        fix: 'Test with ?. in place of &&.',
      }
    : undefined;
}

/** `query = { ...query, owner }` in `aroundHandler` changes a variable, and not the request. */
function replacedPart(source: Source, node: ts.Node): Finding | undefined {
  const part =
    isBinary(node, '=') && ts.isIdentifier(node.left) ? source.declarationOf(node.left) : undefined;
  const code =
    part && ts.isBindingElement(part) && ts.isParameter(part.parent.parent)
      ? part.parent.parent.parent
      : undefined;
  if (
    !part ||
    !isCode(code) ||
    !ts.isCallExpression(code.parent) ||
    source.ours(code.parent) !== 'aroundHandler'
  )
    return undefined;
  return source.referencesTo(part).some((one) => one.pos >= node.end)
    ? undefined
    : {
        code: 'unused-result',
        node,
        message: `This replaces a variable, so the handler gets the \`${nameOf(part)}\` that was sent.`,
        fix: 'Set its properties instead.',
      };
}
