import type { ShapeObject } from '../../spec/index.js';
import { sizeOf } from './constraints.js';
import { itemShapes } from './members.js';
import type { Claim } from './claim.js';

/** Compares what two variants say of a list's items. */
export function compareArrays(claim: Claim): void {
  const { sent, accepted, sender, receiver } = claim;
  const fixed = Math.max(
    0,
    ...[...sent.parts, ...accepted.parts].map((part) => part.prefixItems?.length ?? 0),
  );
  for (let index = 0; index <= fixed && index < sizeOf(sent)[1]; index++) {
    const goal = claim.within(
      itemShapes(sender.shapes, sent, index),
      itemShapes(receiver.shapes, accepted, index),
    );
    claim.need(goal, { label: index < fixed ? `[${index}]` : '[]', key: index });
  }
  const counts = ({ minContains = 1, maxContains = Infinity }: ShapeObject): [number, number] => [
    minContains,
    maxContains,
  ];
  for (const part of accepted.parts) {
    const { contains } = part;
    const [least, most] = counts(part);
    if (contains === undefined || (least === 0 && most === Infinity)) continue;
    const options = sent.parts
      .filter((one) => one.contains !== undefined && counts(one)[0] >= least && counts(one)[1] <= most)
      .map(({ contains: own = true }) => [
        ...(least > 0 ? [claim.within([own], [contains], { strict: true })] : []),
        ...(most < Infinity
          ? [claim.within([contains], [own], { strict: true, flipped: !claim.mode.flipped })]
          : []),
      ]);
    claim.needOneOf(options, {
      rule: 'keyword',
      words: ['must now contain other items', 'need no longer contain what it did'],
      unsure: true,
    });
  }
}
