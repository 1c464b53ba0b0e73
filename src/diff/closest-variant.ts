import type { Shape } from '../spec/index.js';
import { stated } from './constraints.js';
import { propertiesOf, requiredBy, type Variant } from './variants.js';

/** The branch of the new union that an old branch became: the most alike, in the same position if all are. */
export function closest(old: Variant, candidates: Variant[], olds: Variant[]): Variant {
  if (candidates.length === 1) return candidates[0] as Variant;
  const traits = traitsOf(old);
  const position = olds.filter(({ type }) => type === old.type).indexOf(old);
  const scores = candidates.map((candidate, index) => {
    const other = traitsOf(candidate);
    const shared = [...traits].filter((trait) => other.has(trait));
    const named = shared.filter((trait) => trait.startsWith('#')).length;
    return (
      named +
      shared.length / (traits.size + other.size - shared.length || 1) +
      (index === position ? 1e-6 : 0)
    );
  });
  return candidates[scores.indexOf(Math.max(...scores))] as Variant;
}

const TRAITS = new WeakMap<Variant, Set<string>>();

function traitsOf(variant: Variant): Set<string> {
  if (!TRAITS.has(variant)) {
    const hint = (shape: Shape): string =>
      typeof shape === 'boolean' ? '' : JSON.stringify([shape.$ref, shape.type, shape.const ?? shape.enum]);
    const traits = [
      ...stated<string>(variant, '$ref'),
      ...stated<string>(variant, 'format').map((format) => `format ${format}`),
      ...stated<Shape>(variant, 'items').map((shape) => `items ${hint(shape)}`),
      ...[...requiredBy(variant)].map((name) => `required ${name}`),
      ...[...propertiesOf(variant)].flatMap(([name, shapes]) => [
        `.${name}`,
        `.${name} ${shapes.map(hint).join()}`,
      ]),
    ];
    TRAITS.set(variant, new Set(traits));
  }
  return TRAITS.get(variant) as Set<string>;
}
