import { intersection } from './intersection.js';
import { NEVER, UNKNOWN, is, union, type Plain, type Target } from './plain.js';

/**
 * TypeScript refuses an alias that reaches itself with no object or array on the way. Such a
 * reference adds no value to a union and takes none from an intersection, so it is left out.
 */
export function breakAliasCycles(declarations: (Target & { type: Plain })[]): void {
  const unvisited = new Map<Target, Target & { type: Plain }>(declarations.map((one) => [one, one]));
  const open = new Set<Target>();

  const visit = (target: Target): void => {
    const declaration = unvisited.get(target);
    if (!declaration) return;
    unvisited.delete(target);
    open.add(target);
    declaration.type = cut(declaration.type, UNKNOWN);
    open.delete(target);
  };
  const cut = (type: Plain, neutral: Plain): Plain => {
    if (type.form === 'named') {
      if (open.has(type.target)) return neutral;
      visit(type.target);
    }
    if (type.form !== 'union' && type.form !== 'intersection') return type;
    const before = type.form === 'union' ? type.oneOf : type.allOf;
    const after = before.map((one) => cut(one, type.form === 'union' ? NEVER : UNKNOWN));
    if (after.every((one, index) => one === before[index])) return type;
    if (type.form === 'intersection') return intersection(after);
    return after.every((one) => is(one, NEVER)) ? UNKNOWN : union(after);
  };
  declarations.forEach(visit);
}
