import { finalOf, type Marking, type PetriNet } from 'sluice-pm/sdk';

/** What a deviation costs: one number, or a number by activity, with 1 for those left out. */
export type Cost = number | Readonly<Record<string, number>>;

/** A net and the costs of moves, with activities as the integer codes of one log. */
export interface Problem {
  readonly net: PetriNet;
  readonly final: Marking;
  readonly activities: readonly string[];
  /** For each transition, its activity; -1 if it is silent or the log lacks it. */
  readonly activityOf: readonly number[];
  /** For each activity, its transitions. */
  readonly transitionsOf: readonly (readonly number[])[];
  /** By activity. */
  readonly logCosts: readonly number[];
  /** By transition. */
  readonly modelCosts: readonly number[];
}

/** A move as a number: `LOG_STEP`, or twice a transition's index, plus one if it takes an event along. */
export type Step = number;
export const LOG_STEP: Step = -1;

export function modelStep(transition: number): Step {
  return transition * 2;
}

export function syncStep(transition: number): Step {
  return transition * 2 + 1;
}

/** An optimal alignment, or the least that one can cost: infinitely much if the net cannot end. */
export type Outcome = { readonly steps: readonly Step[] } | { readonly atLeast: number };

export function problemOf(net: PetriNet, activities: readonly string[], logCost: Cost, modelCost: Cost): Problem {
  const codes = new Map(activities.map((activity, code) => [activity, code]));
  const activityOf = net.transitions.map(({ label }) => (label === null ? -1 : (codes.get(label) ?? -1)));
  const transitionsOf = activities.map((): number[] => []);
  for (let transition = 0; transition < activityOf.length; transition++)
    transitionsOf[activityOf[transition]]?.push(transition);
  return {
    net,
    final: finalOf(net),
    activities,
    activityOf,
    transitionsOf,
    logCosts: activities.map((activity) => costOf(logCost, activity)),
    modelCosts: net.transitions.map(({ label }) => (label === null ? 0 : costOf(modelCost, label))),
  };
}

function costOf(cost: Cost, activity: string): number {
  if (typeof cost === 'number') return cost;
  return Object.hasOwn(cost, activity) ? cost[activity] : 1;
}

/** What the moves of an alignment cost, and whether they are all synchronous or silent. */
export function deviationsOf(
  { net, logCosts, modelCosts }: Problem,
  trace: Int32Array,
  steps: readonly Step[],
): { cost: number; fits: boolean } {
  let cost = 0;
  let fits = true;
  for (let i = 0, position = 0; i < steps.length; position += steps[i++] & 1) {
    const step = steps[i];
    if (step !== LOG_STEP && (step & 1 || net.transitions[step >> 1].label === null)) continue;
    cost += step === LOG_STEP ? logCosts[trace[position]] : modelCosts[step >> 1];
    fits = false;
  }
  return { cost, fits };
}
