import type { Shape } from '../../spec/index.js';
import { listedBy, propertiesOf, requiredBy, stated, type Variant } from './variants.js';

/** The branches that another document's branch may have become, the most alike first. */
export function byLikeness(variant: Variant, candidates: Variant[]): Variant[] {
  if (candidates.length === 1) return candidates;
  const traits = traitsOf(variant);
  const scoreOf = (candidate: Variant): number => {
    const other = traitsOf(candidate);
    const shared = [...traits].filter((trait) => other.has(trait));
    const named = shared.filter((trait) => trait.startsWith('#')).length;
    return named + (shared.length + 1) / (traits.size + other.size - shared.length + 1);
  };
  return candidates
    .map((candidate) => [scoreOf(candidate), candidate] as const)
    .sort(([a], [b]) => b - a)
    .map(([, candidate]) => candidate);
}

const TRAITS = new WeakMap<Variant, Set<string>>();

function traitsOf(variant: Variant): Set<string> {
  if (!TRAITS.has(variant)) {
    const hint = (shape: Shape): string =>
      typeof shape === 'boolean' ? '' : JSON.stringify([shape.$ref, shape.type, shape.const ?? shape.enum]);
    const traits = [
      ...stated<string>(variant, '$ref'),
      ...(listedBy(variant) ? ['listed'] : []),
      ...['format', 'pattern'].flatMap((key) => stated<string>(variant, key).map((text) => `${key} ${text}`)),
      ...stated<Shape>(variant, 'items').map((shape) => `items ${hint(shape)}`),
      ...[...requiredBy(variant)].map((name) => `required ${name}`),
      ...[...propertiesOf(variant)].flatMap(([name, shapes]) => [
        `.${name}`,
        ...shapes.map(
          (shape) =>
            `${typeof shape === 'object' && (shape.const ?? shape.enum) ? '#' : '.'}${name} ${hint(shape)}`,
        ),
      ]),
    ];
    TRAITS.set(variant, new Set(traits));
  }
  return TRAITS.get(variant) as Set<string>;
}
