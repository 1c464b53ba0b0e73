import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { isRefusal, requestPathOf } from '../guards.js';
import type { Source } from '../source.js';
import { descendants, isBinary, nameOf } from '../syntax.js';

const VARIABLE_OF_A_SECRET = /\b[A-Z\d_]*(?:SECRET|KEY|TOKEN|PASSWORD)\b/;

/** Finds a secret or a stored row that an error shows to the caller, or that stands in for another. */
export function* misusedSecrets(source: Source): Iterable<Finding> {
  for (const node of source.nodes) {
    const shown = isRefusal(node) && partsOfText(node).find((one) => isExpected(source.valueOf(one)));
    if (shown)
      yield {
        code: 'unchecked-credential',
        node: shown,
        message: `This refusal tells the caller ${quoted(shown)}, which is what they would need to pass.`,
        fix: 'Leave it out of the message.',
        mayBeMeant: true,
      };
    if (showsAnObject(source, node))
      yield {
        code: 'unchecked-credential',
        node,
        message: `The caller gets all of ${quoted(node)}, since nothing is stripped from the message of an error.`,
        fix: 'Name only what they may know.',
        mayBeMeant: true,
      };
    const twin = ts.isPropertyAssignment(node) && earlierTwinOf(node);
    if (twin)
      yield {
        code: 'unchecked-credential',
        node,
        message: `\`${nameOf(node)}\` reads the same variable as \`${nameOf(twin)}\`, so whoever has one secret has both.`,
        fix: 'Give each its own.',
        mayBeMeant: true,
      };
  }
}

/** The values that are joined into a text somewhere under a node. */
function partsOfText(node: ts.Node): ts.Node[] {
  return descendants(node).flatMap((one): ts.Node[] => {
    if (ts.isTemplateSpan(one)) return [one.expression];
    return isBinary(one, '+') ? [one.left, one.right] : [];
  });
}

/** A signature that the server has worked out, or a secret of the environment. */
function isExpected(value: ts.Node): boolean {
  if (ts.isPropertyAccessExpression(value))
    return nameOf(value.expression) === 'env' && VARIABLE_OF_A_SECRET.test(nameOf(value));
  return nameOf(value) === 'digest' && descendants(value).some((one) => nameOf(one) === 'createHmac');
}

/** An object as JSON in the message of one of our errors, unless the caller has sent it. */
function showsAnObject(source: Source, node: ts.Node): boolean {
  const [value] =
    ts.isCallExpression(node) && node.expression.getText() === 'JSON.stringify' ? node.arguments : [];
  const error = value && ts.findAncestor(node, (one) => ts.isNewExpression(one) || ts.isBlock(one));
  if (!value || !error || !ts.isNewExpression(error) || !source.ours(error) || requestPathOf(source, value))
    return false;
  return source
    .typesOf(value)
    .some((type) => type.flags & ts.TypeFlags.Object && !source.checker.isArrayType(type));
}

function earlierTwinOf(property: ts.PropertyAssignment): ts.Node | undefined {
  const { initializer, parent } = property;
  const isRead = ts.isCallExpression(initializer) || ts.isPropertyAccessExpression(initializer);
  const text = initializer.getText();
  if (!isRead || !/^(?:[\w.]*env\.\w+|\w+\(['"]\w+['"]\))$/.test(text) || !VARIABLE_OF_A_SECRET.test(text))
    return undefined;
  return parent.properties.find(
    (one) => one.pos < property.pos && ts.isPropertyAssignment(one) && one.initializer.getText() === text,
  );
}
