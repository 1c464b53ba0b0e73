import ts from 'typescript';
import type { Finding } from '../finding.js';
import { servesNothing } from '../routes.js';
import type { Source } from '../source.js';
import { decoratorsOf, nameOf } from '../syntax.js';

const IN_A_COMMENT = /^[\s/*]*(@Use\(.*\))[\s/*]*$/gm;

/** Finds a `@Use` that stands where it runs for no request: in a comment, or on a class with no routes. */
export function* strayDecorators(source: Source): Iterable<Finding> {
  for (const type of source.nodes.filter(ts.isClassDeclaration)) {
    for (const node of [type, ...type.members]) {
      const own = decoratorsOf(node).map((call) => `@${call.getText()}`);
      const before = node.getSourceFile().text.slice(node.pos, (node.name ?? node).getStart());
      const lost = [...before.matchAll(/\/\*[^]*?\*\/|\/\/.*/g)]
        .flatMap(([comment]) => (comment.includes('@example') ? [] : [...comment.matchAll(IN_A_COMMENT)]))
        .find(([, text = '']) => !own.includes(text));
      if (lost)
        yield {
          code: 'unused-guard',
          node: node.name ?? node,
          message: `\`${lost[1]}\` stands in a comment, so it does not guard \`${nameOf(node)}\`.`,
          fix: 'Move it out of the comment, or delete it.',
          mayBeMeant: true,
        };
    }
    const uses = source.referencesTo(type);
    const [guard] = decoratorsOf(type).filter((call) => source.ours(call) === 'Use');
    const isOnlyMade = uses.every(({ parent }) => ts.isNewExpression(parent) || nameOf(parent) === 'inject');
    if (guard && servesNothing(type) && uses.length > 0 && isOnlyMade)
      yield {
        code: 'unused-guard',
        node: guard,
        message: `\`${nameOf(type)}\` serves no route, so this guard never runs.`,
        fix: 'Put it right above the controller.',
      };
  }
}
