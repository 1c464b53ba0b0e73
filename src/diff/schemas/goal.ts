import type { Shape } from '../../spec/index.js';
import type { SchemaRule } from '../change.js';
import type { Variant } from './variants.js';

/** One way in which a value that may be sent may be refused. */
export interface Gap {
  rule: SchemaRule;
  /** What it means where the old document sends, and where the new one does. */
  words: [inward: string, outward: string];
  /** The property that it is about. */
  name?: string;
  /** Whether such a value is not known to exist. */
  unsure?: boolean;
  /** What such a value looks like, besides being of its variant. */
  suspect?: Shape;
  variant?: Variant;
}

/** The way from a value to one of its members. With no `key`, to any of several. */
export interface Step {
  label: string;
  key: string | number | undefined;
  variant: Variant;
}

/** What a goal comes down to. */
export interface Needs {
  gaps: Gap[];
  /** Each of these must hold. */
  all: { goal: Goal; step?: Step }[];
}

/** A claim about schemas. It holds if all its needs do, or with `options`, if one of those does. */
export class Goal {
  needs: Needs | undefined;
  failed = false;
  readonly #users: Goal[] = [];
  #tried = 0;
  #visited = false;
  #isSettled = false;

  private constructor(
    private readonly expand: (() => Needs) | undefined,
    readonly options: readonly Goal[] = [],
    /** What to report if no option holds, in place of what is wrong with the first. */
    readonly gap?: Gap,
  ) {}

  static all(expand: () => Needs): Goal {
    return new Goal(expand);
  }

  static any(options: readonly Goal[], gap?: Gap): Goal {
    return new Goal(undefined, options, gap);
  }

  /** Settles this goal and those that it rests on. Recursive schemas make cycles, so a goal holds until something refutes it. */
  settle(): void {
    const unread: Goal[] = [this];
    const [visited, refuted]: [Goal[], Goal[]] = [[], []];
    const restOn = (user: Goal, goal: Goal | undefined): void => {
      if (!goal || goal.failed) refuted.push(user);
      else if (!goal.#isSettled) goal.#users.push(user);
      if (goal) unread.push(goal);
    };
    while (unread.length + refuted.length > 0) {
      const user = refuted.pop();
      if (user) {
        if (user.failed) continue;
        if (++user.#tried < user.options.length) restOn(user, user.options[user.#tried]);
        else {
          user.failed = true;
          for (const next of user.#users) refuted.push(next);
        }
        continue;
      }
      const goal = unread.pop() as Goal;
      if (goal.#visited) continue;
      goal.#visited = true;
      visited.push(goal);
      goal.needs = goal.expand?.();
      if (!goal.needs) restOn(goal, goal.options[0]);
      else if (goal.needs.gaps.length > 0) refuted.push(goal);
      for (const need of goal.needs?.all ?? []) restOn(goal, need.goal);
    }
    for (const goal of visited) goal.#isSettled = true;
  }
}
