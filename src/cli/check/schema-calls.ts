import ts from 'typescript';
import type { Source } from './source.js';
import { receiverOf } from './syntax.js';

/** The calls that made a schema, the last first. */
export function chainOf(source: Source, given: ts.Node | undefined, steps = 0): ts.CallExpression[] {
  const node = given && steps < 50 && source.resultOf(given);
  return node && ts.isCallExpression(node) ? [node, ...chainOf(source, receiverOf(node), steps + 1)] : [];
}
