import { compilePattern, getOwn, Outline, type Shape } from '../../spec/index.js';
import type { Validators } from '../../validate/index.js';
import { areDisjoint } from './disjoint.js';
import { propertyShapes } from './members.js';
import type { Claim } from './claim.js';
import {
  conditionsOf,
  listedBy,
  propertiesOf,
  requiredBy,
  stated,
  variantsOf,
  type Variant,
} from './variants.js';

/**
 * The properties that a sent object can have, or `undefined` for any. A sender keeps to what its document declares,
 * in this branch or in another that the same object may fit. Otherwise no optional property could ever be added.
 */
export function sendableNames({ sent, siblings, sender, mode }: Claim): ReadonlySet<string> | undefined {
  if (mode.strict) return mode.only && new Set(mode.only);
  const overlapping = siblings.filter(
    (one) => one === sent || (one.type === 'object' && !areDisjoint([sender, sender], sent, one)),
  );
  const isOpen = (one: Variant): boolean =>
    stated(one, 'patternProperties').length > 0 ||
    propertyShapes(sender.shapes, one).some(Boolean) ||
    (one === sent && propertiesOf(one).size + stated(one, '$hidden').length + requiredBy(one).size === 0);
  if (overlapping.some(isOpen)) return undefined;
  return new Set(
    overlapping.flatMap((one) => [
      ...propertiesOf(one).keys(),
      ...requiredBy(one),
      ...(stated<Record<string, string[]>>(one, 'dependentRequired')
        .flatMap(Object.entries)
        .flat(2) as string[]),
      ...namedByConditions(sender, one),
    ]),
  );
}

/** The property whose listed values show that two objects are different branches of a union, if there is one. */
export function tagBetween({ sent, accepted, sender, receiver }: Claim): string | undefined {
  const listed = ({ shapes }: Validators, own: Shape[] | undefined): unknown[] | undefined => {
    const [only, other] = own ? variantsOf(shapes, own) : [];
    return only && !other ? listedBy(only) : undefined;
  };
  const knows = propertiesOf(accepted);
  return [...propertiesOf(sent)].find(([name, own]) => {
    const [a, b] = [listed(sender, own), listed(receiver, knows.get(name))];
    return (
      a?.length &&
      b &&
      a.every(
        (value) =>
          typeof value !== 'object' &&
          !b.includes(value) &&
          own.every((shape) => sender.matches(shape, value)),
      )
    );
  })?.[0];
}

/** Compares what two variants say of an object's properties. */
export function compareObjects(claim: Claim, sendable: ReadonlySet<string> | undefined): void {
  const { sent, accepted, sender, receiver, flow, mode, gap } = claim;
  const [has, knows] = [propertiesOf(sent), propertiesOf(accepted)];
  const hidden = stated<string[]>(sent, '$hidden').flat();
  const hiddenThere = stated<string[]>(accepted, '$hidden').flat();
  const canHave = (name: string): boolean =>
    (sendable?.has(name) ?? true) && !propertyShapes(sender.shapes, sent, name).includes(false);
  const isGone = (name: string): boolean =>
    flow === 'out' && !mode.strict && !has.has(name) && knows.get(name)?.includes(false) === false;

  for (const name of new Set([...has.keys(), ...knows.keys(), ...(sendable ?? [])])) {
    if (isGone(name))
      gap({
        rule: 'property-removed',
        name,
        words: ['', 'is gone'],
        suspect: { properties: { [name]: false } },
      });
    if (!canHave(name) || isGone(name) || (hidden.includes(name) && !mode.strict)) continue;
    const shapes = propertyShapes(receiver.shapes, accepted, name);
    if (shapes.includes(false)) {
      const words: [string, string] = [
        'is no longer accepted',
        'is new, where no other property was allowed',
      ];
      gap({
        rule: flow === 'in' ? 'property-removed' : 'property-added',
        name,
        words,
        suspect: { required: [name] },
      });
      continue;
    }
    // Only the search for loosened checks holds new requests to the old document.
    if (
      flow === 'out' &&
      receiver.shapes.direction === 'request' &&
      !mode.strict &&
      has.has(name) &&
      hiddenThere.includes(name)
    )
      gap({ rule: 'property-added', name, words: ['', 'is no longer read-only'] });
    const isIgnored = shapes.length === 0 ? knows.size > 0 : hiddenThere.includes(name);
    if (
      flow === 'in' &&
      !mode.strict &&
      isIgnored &&
      has.has(name) &&
      !knows.has(name) &&
      !namedByConditions(receiver, accepted).includes(name)
    )
      gap({ rule: 'property-removed', name, words: ['is no longer read', ''], unsure: true });
    // What only a sibling declares has that sibling's schema.
    const own = propertyShapes(sender.shapes, sent, name);
    const lent =
      own.length > 0 || mode.strict
        ? []
        : claim.siblings.map((one) => propertiesOf(one).get(name)).filter((one) => one !== undefined);
    if (shapes.length > 0)
      for (const one of lent.length > 0 && sendable ? lent : [own])
        claim.need(claim.within(one, shapes), { label: `.${name}`, key: name });
  }

  const always = requiredBy(sent);
  for (const name of requiredBy(accepted))
    if (!always.has(name) && !isGone(name))
      gap({
        rule: 'required',
        name,
        words: ['is now required', 'is no longer required'],
        suspect: { properties: { [name]: false } },
      });
  const dependencies = (one: Variant): Record<string, string[]>[] => stated(one, 'dependentRequired');
  for (const [trigger, names] of dependencies(accepted).flatMap((one) => Object.entries(one))) {
    for (const name of canHave(trigger) ? names : []) {
      if (
        always.has(name) ||
        name === trigger ||
        dependencies(sent).some((one) => getOwn(one, trigger)?.includes(name))
      )
        continue;
      const words: [string, string] = [
        `is now required beside ${trigger}`,
        `is no longer required beside ${trigger}`,
      ];
      gap({ rule: 'required', name, words, suspect: { required: [trigger], properties: { [name]: false } } });
    }
  }
  compareOthers(claim, sendable);
}

/** The properties that a variant's conditions, and the unions that are not spelled out, speak of. */
function namedByConditions({ shapes }: Validators, variant: Variant): string[] {
  return [...conditionsOf(variant).flatMap((one) => [one.if, one.then, one.else]), ...variant.unions]
    .flatMap((shape) => new Outline(shapes, shape).parts)
    .flatMap(({ properties = {}, required = [] }) => [...Object.keys(properties), ...required]);
}

/** The properties that neither variant names. */
function compareOthers(claim: Claim, sendable: ReadonlySet<string> | undefined): void {
  const { sent, accepted, sender, receiver, mode } = claim;
  const patternsOf = (one: Pick<Variant, 'parts'>): [string, Shape][] =>
    stated<Record<string, Shape>>(one, 'patternProperties').flatMap((map) => Object.entries(map));
  const unmatched = propertyShapes(sender.shapes, sent);
  const matching = (pattern: string): Shape[] => [
    ...patternsOf(sent).flatMap(([own, shape]) => (own === pattern ? [shape] : [])),
    ...sent.parts.flatMap((part) => (part.patternProperties ? [] : [part.additionalProperties ?? []].flat())),
  ];
  const patterns = [...new Set(patternsOf(sent).map(([pattern]) => pattern))];
  const need = (own: Shape[], shapes: Shape[], pattern?: string): void => {
    if (own.includes(false) || shapes.length === 0) return;
    const key = pattern === undefined || compilePattern(pattern).test('other') ? 'other' : undefined;
    if (!shapes.includes(false)) return claim.need(claim.within(own, shapes), { label: '.*', key });
    const words: [string, string] = [
      'no longer accepts undeclared properties',
      'may now have undeclared properties',
    ];
    claim.gap({
      rule: claim.flow === 'in' ? 'property-removed' : 'property-added',
      words,
      suspect: { required: ['other'] },
    });
  };
  if (!(mode.strict && sendable)) {
    need(unmatched, propertyShapes(receiver.shapes, accepted));
    for (const [pattern, shape] of patternsOf(accepted)) {
      if (patterns.includes(pattern)) need(matching(pattern), [shape], pattern);
      else if (!sendable)
        for (const own of [unmatched, ...patterns.map(matching)]) need(own, [shape], pattern);
    }
    for (const pattern of patterns) {
      const lacking = accepted.parts.filter((part) => getOwn(part.patternProperties, pattern) === undefined);
      const rest =
        lacking.length === accepted.parts.length
          ? propertyShapes(receiver.shapes, accepted)
          : stated<Shape>({ parts: lacking }, 'additionalProperties');
      claim.needOneOf([[claim.within(matching(pattern), rest)]], {
        rule: 'keyword',
        words: [
          `may no longer accept the properties that match ${pattern}`,
          `may now have other properties that match ${pattern}`,
        ],
        unsure: true,
      });
    }
  }
  const names = stated<Shape>(accepted, 'propertyNames');
  const isClosed = unmatched.includes(false) && patterns.length === 0;
  const listed = sendable ?? (isClosed ? propertiesOf(sent).keys() : undefined);
  if (names.length > 0)
    claim.needOneOf(
      [
        [
          claim.within(
            [listed ? { enum: [...listed] } : TEXT, ...stated<Shape>(sent, 'propertyNames')],
            names,
          ),
        ],
      ],
      {
        rule: 'keyword',
        words: ['no longer accepts some names of properties', 'may now have other names of properties'],
        unsure: true,
      },
    );
}

const TEXT: Shape = { type: 'string' };
