import ts from 'typescript';
import { quoted, type Finding } from '../finding.js';
import { routesIn } from '../routes.js';
import type { Source } from '../source.js';
import { nameOf, receiverOf } from '../syntax.js';

const OF_THE_WHOLE = /^(?:refine|superRefine|check)$/;

/** Finds a request's schema that is made from the properties of another, and so lacks what that one checks as a whole. */
export function* lostRefinements(source: Source): Iterable<Finding> {
  const isRefined = (given: ts.Node | undefined): boolean => {
    const node = given && source.resultOf(given);
    return (
      node !== undefined &&
      ts.isCallExpression(node) &&
      (OF_THE_WHOLE.test(nameOf(node)) || isRefined(receiverOf(node)))
    );
  };
  const schemas = routesIn(source).flatMap(({ contract }) =>
    ['body', 'query', 'path', 'headers'].flatMap(
      (key) => (contract && source.entriesOf(contract).get(key)) ?? [],
    ),
  );
  for (const schema of schemas) {
    for (const node of source.reachedFrom(schema)) {
      if (!ts.isPropertyAccessExpression(node) || !/^(?:shape|merge|pick|omit|partial)$/.test(nameOf(node)))
        continue;
      const takesOne =
        ts.isPropertyAccessExpression(node.parent) || ts.isElementAccessExpression(node.parent);
      const isRefinedAgain = ts.findAncestor(
        node,
        (one) => ts.isCallExpression(one) && OF_THE_WHOLE.test(nameOf(one)),
      );
      if (!takesOne && !isRefinedAgain && isRefined(node.expression))
        yield {
          code: 'overwritten',
          node,
          message: `${quoted(node)} has the properties of ${quoted(node.expression)}, and not its refinement.`,
          fix: 'Use safeExtend(), or refine the new schema too.',
        };
    }
  }
}
