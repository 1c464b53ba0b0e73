import { intersection } from './intersection.js';
import { is, NEVER, union, UNKNOWN, type Target, type TypeNode } from './type-node.js';

/**
 * TypeScript refuses an alias that reaches itself with no object or array on the way. The reference that
 * closes such a cycle is written out, without the repeats, which add nothing to a union or an intersection.
 */
export function breakAliasCycles(declarations: (Target & { type: TypeNode })[]): void {
  const unvisited = new Map<Target, Target & { type: TypeNode }>(declarations.map((one) => [one, one]));
  const open = new Map<Target, TypeNode>();

  const visit = (target: Target): void => {
    const declaration = unvisited.get(target);
    if (!declaration) return;
    unvisited.delete(target);
    open.set(target, declaration.type);
    declaration.type = cut(declaration.type, UNKNOWN, new Set([target]));
    open.delete(target);
  };
  const cut = (type: TypeNode, neutral: TypeNode, written: Set<Target>): TypeNode => {
    if (type.form === 'named') {
      if (written.has(type.target)) return neutral;
      const body = open.get(type.target);
      if (body) return cut(body, neutral, written.add(type.target));
      visit(type.target);
    }
    if (type.form !== 'union' && type.form !== 'intersection') return type;
    const before = type.form === 'union' ? type.oneOf : type.allOf;
    const after = before.map((one) => cut(one, type.form === 'union' ? NEVER : UNKNOWN, written));
    if (after.every((one, index) => one === before[index])) return type;
    if (type.form === 'intersection') return intersection(after);
    return after.every((one) => is(one, NEVER)) ? neutral : union(after);
  };
  declarations.forEach(visit);
}
