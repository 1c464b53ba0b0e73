import type { Shape } from '../../spec/index.js';
import { bare } from './exclusions.js';
import type { Gap, Goal, Step } from './goal.js';
import type { Variant } from './variants.js';

/** A gap, and the shortest way to it from the top of the value. */
export interface PlacedGap {
  gap: Gap;
  /** Such as `.tags[].name`. */
  path: string;
  /** Whether the way leads through a union, another branch of which might take the value. */
  unsure: boolean;
  /** Shapes of the whole value that are likely to show the gap. */
  suspects(): Shape[];
}

interface Way {
  from?: Way;
  step?: Step;
  unsure?: boolean;
}

/** Where schemas refer to each other freely, nearly every edit can be reached from nearly every body. */
export const MOST_GAPS = 25;

/** Why a goal fails: its gaps, the nearest to the top first. With more than `MOST_GAPS`, it gives one more. */
export function gapsOf(root: Goal): PlacedGap[] {
  root.settle();
  const found: PlacedGap[] = [];
  const ways = new Map<Goal, Way>(root.failed ? [[root, {}]] : []);
  const seen = new Map<unknown, Set<string>>();
  for (const [goal, way] of ways) {
    for (const gap of goal.needs?.gaps ?? (goal.gap ? [goal.gap] : [])) {
      // One edit to a schema is met again under each union that holds it.
      const place = gap.variant?.parts.at(-1) ?? goal;
      const [said, text] = [seen.get(place) ?? new Set<string>(), `${gap.name} ${gap.words.join()}`];
      if (said.has(text)) continue;
      seen.set(place, said.add(text));
      if (found.push(placed(gap, way)) > MOST_GAPS) return found;
    }
    const [closest] = goal.gap ? [] : goal.options;
    if (closest && !ways.has(closest)) ways.set(closest, { from: way, unsure: true });
    for (const { goal: next, step } of goal.needs?.all ?? [])
      if (next.failed && !ways.has(next)) ways.set(next, { from: way, step, unsure: way.unsure });
  }
  return found;
}

function placed(gap: Gap, way: Way): PlacedGap {
  const steps: Step[] = [];
  for (let at: Way | undefined = way; at; at = at.from) if (at.step) steps.unshift(at.step);
  const ofVariant = (variant: Variant | undefined, more: Shape): Shape =>
    variant ? { type: variant.type, allOf: [...variant.parts.map(bare), more] } : more;
  const wrap = (inner: Shape, { key, variant }: Step): Shape => {
    if (typeof key === 'number')
      return ofVariant(variant, { minItems: key + 1, prefixItems: [...Array<Shape>(key).fill(true), inner] });
    return ofVariant(variant, key === undefined ? true : { required: [key], properties: { [key]: inner } });
  };
  return {
    gap,
    path: steps.map(({ label }) => label).join('') + (gap.name === undefined ? '' : `.${gap.name}`),
    unsure: way.unsure === true || gap.unsure === true,
    suspects: () =>
      [gap.suspect, true].flatMap((one): Shape[] =>
        one === undefined ? [] : [steps.reduceRight<Shape>(wrap, ofVariant(gap.variant, one))],
      ),
  };
}
