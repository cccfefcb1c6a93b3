// A rule without conditions as finite automata, each of which starts in state 0 and reads a trace event by event.
import type { Rule } from '../rules/rules.js';
import { type Demand, demandsOf } from '../rules/templates.js';

/** The state from which no trace is accepted any more. */
export const DEAD = -1;

export interface Machine {
  step(state: number, activity: string | undefined): number;
  accepts(state: number): boolean;
}

/** A trace satisfies the rule if all of these accept it. */
export function machinesOf({ template, activities, count = 1 }: Rule): Machine[] {
  const [a, b] = activities;
  const machine = (step: Machine['step'], accepts: Machine['accepts']) => [{ step, accepts }];
  const counting = (most: number) => (state: number, activity?: string) =>
    activity !== a ? state : state < most ? state + 1 : DEAD;
  const noting = (state: number, activity?: string) => state | Number(activity === a) | (2 * Number(activity === b));
  switch (template) {
    case 'Existence':
      return machine(
        (state, activity) => Math.min(count, state + Number(activity === a)),
        (state) => state === count,
      );
    case 'Absence':
      return machine(counting(count - 1), () => true);
    case 'Exactly':
      return machine(counting(count), (state) => state === count);
    case 'Init':
      return machine(
        (state, activity) => (state === 1 || activity === a ? 1 : DEAD),
        (state) => state === 1,
      );
    case 'End':
      return machine(
        (_, activity) => Number(activity === a),
        (state) => state === 1,
      );
    case 'Choice':
      return machine(
        (state, activity) => Math.min(1, noting(state, activity)),
        (state) => state === 1,
      );
    case 'Exclusive Choice':
      return machine(
        (state, activity) => (noting(state, activity) === 3 ? DEAD : noting(state, activity)),
        (state) => state > 0,
      );
    default:
      return demandsOf(template).map((demand) =>
        demandMachine(demand, activities[demand.by], activities[1 - demand.by]),
      );
  }
}

/** An activation still looks ahead for its target; a target has been seen that a later activation would find. */
const [WAITING, SEEN] = [1, 2];

function demandMachine({ scope, forbids }: Demand, activator: string, target: string): Machine {
  const looksAhead = ['anywhere', 'later', 'untilNext', 'next'].includes(scope);
  const looksBack = scope === 'anywhere' || !looksAhead;
  return {
    step(state, activity) {
      const [activates, isTarget] = [activity === activator, activity === target];
      let [waiting, seen] = [(state & WAITING) > 0, (state & SEEN) > 0];
      if (forbids && ((waiting && isTarget) || (activates && seen))) return DEAD;
      if (isTarget) waiting = false;
      if (!forbids && waiting && (scope === 'next' || (scope === 'untilNext' && activates))) return DEAD;
      if (!forbids && activates && !seen && !looksAhead) return DEAD;
      waiting = (waiting && scope !== 'next') || (activates && looksAhead && !seen);
      if (scope === 'previous' || (scope === 'sincePrevious' && activates)) seen = false;
      return (waiting ? WAITING : 0) | (seen || (isTarget && looksBack) ? SEEN : 0);
    },
    accepts: (state) => forbids || (state & WAITING) === 0,
  };
}
