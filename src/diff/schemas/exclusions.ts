import { STANDARD_KEYWORDS, type Shape } from '../../spec/index.js';
import { isDisjoint } from './disjoint.js';
import type { Goal } from './goal.js';
import type { Claim } from './claim.js';
import { conditionsOf, stated } from './variants.js';

/** Compares what is left of two variants: what they exclude, their conditions, and keywords that we do not know. */
export function compareExclusions(claim: Claim, sendable: ReadonlySet<string> | undefined): void {
  const { sent, accepted, sender, receiver, mode } = claim;
  const only = sendable && [...sendable];
  const forth = (own: Shape[], other: Shape): Goal => claim.within(own, [other], { strict: true, only });
  const back = (other: Shape, own: Shape): Goal =>
    claim.within([other], [own], { strict: true, only, flipped: !mode.flipped });
  const misses = (shape: Shape): boolean =>
    isDisjoint([sender, receiver], sent, shape, sendable && ((name) => !sendable.has(name)));
  const refOf = (shape: Shape): string | undefined => (typeof shape === 'object' ? shape.$ref : undefined);

  for (const [index, shape] of accepted.excluded.entries()) {
    if (misses(shape)) continue;
    const likeness = (own: Shape): number =>
      refOf(own) !== undefined && refOf(own) === refOf(shape) ? 2 : Number(own === sent.excluded[index]);
    const isNot = stated(accepted, 'not').includes(shape);
    const what = isNot ? 'what "not" refuses' : 'two branches of a oneOf';
    claim.needOneOf(
      sent.excluded.toSorted((a, b) => likeness(b) - likeness(a)).map((own) => [back(shape, own)]),
      {
        rule: isNot ? 'keyword' : 'branch',
        words: [`may now fit ${what}`, `may now fit ${what} in the old document`],
        unsure: true,
      },
    );
  }
  const own = sent.parts.map(bare);
  for (const condition of conditionsOf(accepted)) {
    const options = [
      ...conditionsOf(sent).map((one) => [
        ...(condition.then === true
          ? []
          : [back(condition.if, one.if), forth([one.then, ...own], condition.then)]),
        ...(condition.else === true
          ? []
          : [forth([one.if], condition.if), forth([one.else, ...own], condition.else)]),
      ]),
      [...(misses(condition.if) ? [] : [forth(own, condition.then)]), forth(own, condition.else)],
    ];
    claim.needOneOf(options, {
      rule: 'keyword',
      words: ['has a condition that may refuse more', 'need no longer meet a condition'],
      unsure: true,
    });
  }
  for (const union of accepted.unions)
    claim.needOneOf(
      sent.unions.map((one) => [forth([one], union)]),
      {
        rule: 'branch',
        words: ['has too many branches to compare', 'has too many branches to compare'],
        unsure: true,
      },
    );
  for (const [keyword, value] of accepted.parts.flatMap((part) => Object.entries(part))) {
    if (STANDARD_KEYWORDS.has(keyword) || /^(?:x-|\$)/.test(keyword) || value === undefined) continue;
    if (!stated(sent, keyword).some((one) => JSON.stringify(one) === JSON.stringify(value)))
      claim.gap({
        rule: 'keyword',
        words: [
          `has a new value for the unknown keyword ${keyword}`,
          `has lost its value for the unknown keyword ${keyword}`,
        ],
        unsure: true,
      });
  }
}

const bareParts = new WeakMap<object, Shape>();

/** A part's own keywords, without those that bring in other shapes for the same value. */
export function bare(part: Exclude<Shape, boolean>): Shape {
  if (!bareParts.has(part))
    bareParts.set(
      part,
      Object.fromEntries(Object.entries(part).filter(([keyword]) => !IN_PLACE.test(keyword))),
    );
  return bareParts.get(part) as Shape;
}

const IN_PLACE =
  /^(?:\$ref|\$variant|\$choice|(?:all|any|one)Of|not|if|then|else|dependentSchemas|unevaluated.*)$/;
