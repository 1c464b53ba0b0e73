import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { isRefusal } from '../guards.js';
import type { Source } from '../source.js';
import {
  bare,
  descendants,
  enclosing,
  isBinary,
  isCode,
  isNot,
  nameOf,
  receiverOf,
  type Code,
} from '../syntax.js';

const OF_A_SECRET = /secret|signature|token|auth|(?<!idempotency-?)key|pass|hmac/i;

/** Finds guards that refuse a wrong secret in a header, and pass a request that has none. */
export function* absentSecrets(source: Source): Iterable<Finding> {
  for (const node of source.nodes) {
    const code = readsASecret(node) ? enclosing(node) : undefined;
    if (!code) continue;
    const slip = (message: string, fix: string): Finding => ({
      code: 'unchecked-credential',
      node,
      message,
      fix,
      mayBeMeant: true,
    });
    if (refusesOnlyIfSent(source, code, node))
      yield slip(
        `This guard refuses only where ${quoted(node)} has a value, so a request with none passes.`,
        'Refuse that too.',
      );
    const guard = ts.findAncestor(
      node,
      (one): one is Code => isCode(one) && descendants(one).some(isRefusal),
    );
    const list = guard && isEmptyIfAbsent(node) && listWithBlanks(source, guard);
    if (list)
      yield slip(
        `An absent header is '' here, and so is an item of ${quoted(list)} if its text is empty or ends in a comma.`,
        'Refuse an absent header, and filter(Boolean) the list.',
      );
  }
}

/** `context.header('x-key')`, `req.get('x-key')` or `req.headers['x-key']`. */
function readsASecret(node: ts.Node): boolean {
  const receiver = nameOf(receiverOf(node) ?? node);
  if (ts.isCallExpression(node))
    return (
      (nameOf(node) === 'header' || (nameOf(node) === 'get' && /^req(?:uest)?$/.test(receiver))) &&
      node.arguments.some((one) => ts.isStringLiteralLike(one) && OF_A_SECRET.test(one.text))
    );
  return receiverOf(node) !== undefined && receiver === 'headers' && OF_A_SECRET.test(nameOf(node));
}

function refusesOnlyIfSent(source: Source, code: Code, read: ts.Node): boolean {
  const isRead = (node: ts.Node): boolean => source.valueOf(node).getText() === read.getText();
  const isNothing = (node: ts.Node): boolean => /^(?:undefined|null)$/.test(node.getText());
  const needsIt = (given: ts.Node): boolean => {
    const node = bare(given);
    if (isBinary(node, '&&')) return needsIt(node.left) || needsIt(node.right);
    return isRead(isBinary(node, '!==', '!=') && isNothing(node.right) ? node.left : node);
  };
  const own = descendants(code.body, true);
  const tests = own.filter(ts.isIfStatement);
  const passesWithout = ({ expression: test, thenStatement: then }: ts.IfStatement): boolean =>
    (isNot(test)
      ? isRead(test.operand)
      : isBinary(test, '===', '==') && isRead(test.left) && isNothing(test.right)) &&
    /^\{?\s*return(?: next\(\))?;?\s*\}?$/.test(then.getText());
  const isSkipped = (refusal: ts.Node): boolean =>
    tests.some((one) =>
      passesWithout(one)
        ? one.end <= refusal.pos
        : needsIt(one.expression) && !one.elseStatement && descendants(one.thenStatement).includes(refusal),
    );
  const refusals = own.filter(isRefusal);
  // One that keeps what it has found names a caller who is optional, and one that returns it is no guard.
  const hasAResult = own.some(
    (one) =>
      (isBinary(one, '=') && receiverOf(one.left)) ||
      (ts.isReturnStatement(one) &&
        one.expression &&
        nameOf(one.expression) !== 'next' &&
        !descendants(one).some(isRefusal)),
  );
  return refusals.length > 0 && !hasAResult && refusals.every(isSkipped);
}

function isEmptyIfAbsent({ parent }: ts.Node): boolean {
  return isBinary(parent, '??', '||') && ts.isStringLiteralLike(parent.right) && parent.right.text === '';
}

/** A list that some code names, which was split from a text of the environment and has not been filtered. */
function listWithBlanks(source: Source, code: Code): ts.Node | undefined {
  return descendants(code).find((name) => {
    const value = ts.isIdentifier(name) ? source.valueOf(name) : name;
    const calls =
      value === name || enclosing(value) === code
        ? []
        : descendants(value, true).filter(ts.isCallExpression).map(nameOf);
    return (
      calls.includes('split') &&
      !calls.includes('filter') &&
      source.reachedFrom(value).some((one) => nameOf(one) === 'env')
    );
  });
}
