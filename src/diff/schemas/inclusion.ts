import { Shapes, type OpenApiDocument, type Shape } from '../../spec/index.js';
import { formatPatterns, interpret, Validators } from '../../validate/index.js';
import type { Flow, SchemaRule } from '../change.js';
import { compareArrays } from './arrays.js';
import { byLikeness } from './closest-variant.js';
import { compareConstraints } from './constraints.js';
import { compareExclusions } from './exclusions.js';
import { Goal, type Gap, type Needs } from './goal.js';
import { compareObjects, sendableNames, tagBetween } from './objects.js';
import type { Claim, Mode } from './claim.js';
import { isUnmeant, listedBy, propertiesOf, typeCovers, variantsOf, type Variant } from './variants.js';

const ANNOTATION =
  /^(?:title|description|default|examples?|deprecated|readOnly|writeOnly|x-(?!extensible-enum).*)$/;

const HOLDS = Goal.all(() => ({ gaps: [], all: [] }));

/** Proves that every value which one document may send is accepted by the other, or says where the proof fails. */
export class Inclusion {
  readonly sender: Validators;
  readonly receiver: Validators;
  readonly #goals = new Map<string, Goal>();
  readonly #ids = new Map<Shape, number>();

  constructor(
    before: OpenApiDocument,
    after: OpenApiDocument,
    readonly flow: Flow,
    private readonly isIgnored: (rule: SchemaRule) => boolean,
    direction: 'request' | 'response' = flow === 'in' ? 'request' : 'response',
  ) {
    // Few values are checked, against many schemas, so none is compiled.
    const options = { compile: interpret, patterns: formatPatterns, mostErrors: 1, refuseHidden: false };
    const [old, now] = [before, after].map((one) => new Validators(new Shapes(one, direction), options)) as [
      Validators,
      Validators,
    ];
    [this.sender, this.receiver] = flow === 'in' ? [old, now] : [now, old];
  }

  /** The goal that each value which fits all of `sent` fits all of `accepted`. */
  goalOf(sent: Shape[], accepted: Shape[], mode: Mode = {}): Goal {
    if (areSame(sent, accepted)) return HOLDS;
    const ids = (shapes: Shape[]): string => [...new Set(shapes.map((shape) => this.#id(shape)))].join();
    const key = `${ids(sent)} ${ids(accepted)} ${mode.flipped ?? false} ${mode.strict} ${JSON.stringify(mode.only)}`;
    if (!this.#goals.has(key))
      this.#goals.set(
        key,
        Goal.all(() => this.#needsOf([...new Set(sent)], [...new Set(accepted)], mode)),
      );
    return this.#goals.get(key) as Goal;
  }

  #id(shape: Shape): string | number {
    if (
      typeof shape === 'object' &&
      shape.$ref &&
      Object.keys(shape).every((key) => key === '$ref' || ANNOTATION.test(key))
    )
      return JSON.stringify(shape.$ref);
    if (!this.#ids.has(shape)) this.#ids.set(shape, this.#ids.size);
    return this.#ids.get(shape) as number;
  }

  #needsOf(sent: Shape[], accepted: Shape[], mode: Mode): Needs {
    const needs: Needs = { gaps: [], all: [] };
    if (accepted.every((shape) => shape === true)) return needs;
    const [sender, receiver] = mode.flipped ? [this.receiver, this.sender] : [this.sender, this.receiver];
    const siblings = variantsOf(sender.shapes, sent);
    const others = variantsOf(receiver.shapes, accepted);
    const fits = (side: Validators, shapes: Shape[], value: unknown): boolean =>
      shapes.every((shape) => side.matches(shape, value));
    const gap = (one: Gap): unknown => this.isIgnored(one.rule) || needs.gaps.push(one);
    const lost = new Set<unknown>();
    for (const variant of siblings) {
      const meant = mode.strict || isUnmeant(variant) ? others : others.filter((one) => !isUnmeant(one));
      const candidates = meant.filter(({ type }) => typeCovers(type, variant.type));
      const values = valuesOf(variant)?.filter((value) => fits(sender, sent, value));
      const isCovered = values
        ? values.length === 0 ||
          meant.some(({ type }) => typeCovers(type, variant.type) || typeCovers(variant.type, type))
        : candidates.length > 0;
      if (!isCovered) {
        const [a, b] = [typesIn(siblings), typesIn(meant)];
        gap({
          rule: 'type',
          words: [`was ${a} and is now ${b}`, `was ${b} and is now ${a}`],
          variant,
          suspect: { type: variant.type },
        });
      } else if (values) {
        for (const value of values) if (!fits(receiver, accepted, value)) lost.add(value);
      } else {
        const options = byLikeness(variant, candidates).map((other) =>
          Goal.all(() =>
            this.#needsOfVariant({
              sent: variant,
              accepted: other,
              siblings,
              sender,
              receiver,
              flow: this.flow,
              mode,
            }),
          ),
        );
        needs.all.push({ goal: options.length > 1 ? Goal.any(options) : (options[0] as Goal) });
      }
    }
    if (lost.size > 0)
      gap({
        rule: 'enum',
        words: [`no longer accepts ${some([...lost])}`, `may now be ${some([...lost])}`],
        suspect: { enum: [...lost] },
      });
    return needs;
  }

  #needsOfVariant(given: Omit<Claim, 'within' | 'gap' | 'need' | 'needOneOf'>): Needs {
    const needs: Needs = { gaps: [], all: [] };
    const { sent: variant, accepted, mode } = given;
    const whole = (goals: Goal[]): Goal =>
      Goal.all(() => ({ gaps: [], all: goals.map((goal) => ({ goal })) }));
    const claim: Claim = {
      ...given,
      within: (sent, other, change) => this.goalOf(sent, other, { ...mode, only: undefined, ...change }),
      gap: (gap) => void (this.isIgnored(gap.rule) || needs.gaps.push({ ...gap, variant })),
      need: (goal, step) => void needs.all.push({ goal, step: step && { ...step, variant } }),
      needOneOf: (options, gap) =>
        void (
          this.isIgnored(gap.rule) ||
          needs.all.push({ goal: Goal.any(options.map(whole), { ...gap, variant }) })
        ),
    };
    const listed = listedBy(accepted);
    if (listed) {
      claim.gap({
        rule: 'enum',
        words: [`must now be one of ${some(listed)}`, `may now be other than ${some(listed)}`],
        suspect: { not: { enum: listed } },
      });
      return needs;
    }
    // Of a branch that has no counterpart, nothing else is worth saying.
    const isBranch = given.siblings.filter(({ type }) => type === 'object').length > 1;
    const tag = variant.type === 'object' && isBranch && !mode.strict ? tagBetween(claim) : undefined;
    if (tag !== undefined) {
      const values = some(
        variantsOf(given.sender.shapes, propertiesOf(variant).get(tag) ?? []).flatMap(
          (one) => listedBy(one) ?? [],
        ),
      );
      claim.gap({
        rule: 'branch',
        name: tag,
        words: [`no longer accepts ${values}`, `may now be ${values}`],
        suspect: { required: [tag] },
      });
      return needs;
    }
    const sendable = variant.type === 'object' ? sendableNames(claim) : undefined;
    compareConstraints(claim);
    if (variant.type === 'object') compareObjects(claim, sendable);
    if (variant.type === 'array') compareArrays(claim);
    compareExclusions(claim, sendable);
    return needs;
  }
}

/** Whether two shapes are written alike, and refer to nothing that could differ. Most are, so this saves most of the work. */
function areSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  if ('$ref' in a || Array.isArray(a) !== Array.isArray(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && areSame(Reflect.get(a, key), Reflect.get(b, key)))
  );
}

/** All the values that a variant may have, where they are few enough to try one by one. */
function valuesOf(variant: Variant): unknown[] | undefined {
  const listed = listedBy(variant);
  if (listed || variant.type === 'null') return listed ?? [null];
  return variant.type === 'boolean' ? [true, false] : undefined;
}

function typesIn(variants: Variant[]): string {
  const types = new Set(variants.map(({ type }) => type));
  return types.size >= 6 ? 'anything' : [...types].join(' or ') || 'nothing';
}

function some(values: unknown[]): string {
  const texts = values.slice(0, 5).map((value) => JSON.stringify(value));
  return texts.join(', ') + (values.length > 5 ? ` and ${values.length - 5} more` : '');
}
