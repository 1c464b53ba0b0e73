import type { Shape } from '../../spec/index.js';
import type { Validators } from '../../validate/index.js';
import type { Flow } from '../change.js';
import type { Gap, Goal, Step } from './goal.js';
import type { Variant } from './variants.js';

/** How a claim is read. */
export interface Mode {
  /** Whether the two documents have changed roles, as they do under a `not`. */
  flipped?: boolean;
  /** Whether any valid value may be sent, and not only one that has nothing undeclared. */
  strict?: boolean;
  /** With `strict`: the only properties that an object can have. */
  only?: readonly string[];
}

/** One claim that is being taken apart: every value of `sent` fits `accepted`. */
export interface Claim {
  sent: Variant;
  accepted: Variant;
  /** The other forms that the sent value may have. */
  siblings: Variant[];
  sender: Validators;
  receiver: Validators;
  flow: Flow;
  mode: Mode;
  /** The goal that the values of some shapes fit others. `change` is laid over the claim's own mode. */
  within(sent: Shape[], accepted: Shape[], change?: Mode): Goal;
  gap(gap: Gap): void;
  need(goal: Goal, step?: Omit<Step, 'variant'>): void;
  /** Needs one of some lists of goals to hold as a whole, and otherwise reports `gap`. */
  needOneOf(options: Goal[][], gap: Gap): void;
}
