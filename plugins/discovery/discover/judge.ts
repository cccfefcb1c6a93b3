// Measures a net on the cases that were set aside.
import { OutOfBudget, VisibleSteps } from 'sluice-pm/experimental';
import { type Alignments, alignLog } from 'sluice-pm/plugins/alignments';
import type { Monitor, PetriNet } from 'sluice-pm/sdk';
import { bitsWithoutModel, type Choice, choiceBits, deviationBits } from './prediction.js';
import type { Sample } from './sample.js';

export interface Measures {
  readonly fitness: number;
  readonly precision: number;
  readonly fScore: number;
  /** What it takes to tell each next activity, given the model. Lower is better. */
  readonly bits: number;
}

/** A node of a prefix tree. */
interface Prefix {
  cases: number;
  readonly next: Map<string, Prefix>;
}

/** The markings that a prefix can lead to, as a moment of choice. */
interface Situation extends Choice {
  readonly states: readonly number[];
  readonly after: Map<string, Situation>;
}

const MOST_STATES_PER_CASE = 20_000;
const MOST_MARKINGS_AT_ONCE = 500;
/** How often, for one net, it may be asked whether a marking allows an activity. */
const MOST_QUESTIONS = 400_000;

export class Judge {
  /** `Measures.bits` for a guess from the last two activities. */
  readonly baseline: number;
  private readonly learnt: Prefix;
  private readonly steps: number;

  constructor(
    private readonly sample: Sample,
    private readonly monitor: Monitor,
  ) {
    const { learning, judging } = sample;
    this.steps = Math.max(1, judging.eventCount + judging.caseCount);
    this.baseline = bitsWithoutModel(learning, judging) / this.steps;
    this.learnt = prefixTree(learning.variants());
  }

  /** `undefined` if the net has too many markings to measure it within the budget. */
  async measure(net: PetriNet): Promise<Measures | undefined> {
    const alignments = await this.align(net);
    if (!alignments) return undefined;
    try {
      const { precision, choices } = this.walk(alignments);
      const { cost, fitness } = alignments.summary;
      const bits = choiceBits(choices) + deviationBits(cost, this.steps, this.sample.all.activities.length);
      return { fitness: fitness ?? 1, precision, fScore: fScore(fitness ?? 1, precision), bits: bits / this.steps };
    } catch (error) {
      if (error instanceof OutOfBudget) return undefined;
      throw error;
    }
  }

  private async align(net: PetriNet): Promise<Alignments | undefined> {
    const monitor = { checkpoint: () => this.monitor.checkpoint(), progress() {} };
    const alignments = await alignLog(this.sample.judging, net, { maxStates: MOST_STATES_PER_CASE, monitor });
    return alignments.summary.unfinished > 0 ? undefined : alignments;
  }

  /**
   * Precision as `evaluate` gives it, summed over the judged events. What a learnt case does after the same prefix
   * does not count as escaping either, or a quarter of the log would make every model look loose.
   */
  private walk(alignments: Alignments): { precision: number; choices: Choice[] } {
    const steps = new VisibleSteps(alignments.net, { maxStates: MOST_MARKINGS_AT_ONCE });
    const situations = new Map<string, Situation>();
    const offers = new Map<number, (string | null)[]>();
    const offersOf = (state: number) => {
      if (offers.size * steps.labels.length > MOST_QUESTIONS) throw new OutOfBudget('Too many markings.');
      const offered = offers.get(state) ?? [
        ...steps.labels.filter((label) => steps.soonest(state, label)),
        ...(steps.ending(state) ? [null] : []),
      ];
      offers.set(state, offered);
      return offered;
    };
    const situationOf = (states: readonly number[]): Situation => {
      this.monitor.checkpoint();
      const key = String(states);
      if (!situations.has(key))
        situations.set(key, {
          states,
          offered: [...new Set(states.flatMap(offersOf))],
          taken: new Map(),
          after: new Map(),
        });
      return situations.get(key) as Situation;
    };
    const aligned = alignments.traces().map((trace) => ({
      activities: alignments.moves(trace).flatMap(({ transition }) => transition?.label ?? []),
      cases: trace.variant.cases,
    }));
    let [allowed, used] = [0, 0];
    const pending: [Prefix, Prefix | undefined, Situation][] = [[prefixTree(aligned), this.learnt, situationOf([0])]];
    for (const [prefix, learnt, situation] of pending) {
      const take = (option: string | null, cases: number) =>
        situation.taken.set(option, (situation.taken.get(option) ?? 0) + cases);
      let goingOn = 0;
      for (const [label, next] of prefix.next) {
        const after = situation.after.get(label) ?? situationOf(steps.afterAny(situation.states, label));
        situation.after.set(label, after);
        pending.push([next, learnt?.next.get(label), after]);
        take(label, next.cases);
        goingOn += next.cases;
      }
      if (goingOn < prefix.cases) take(null, prefix.cases - goingOn);
      for (const label of situation.offered) {
        if (label === null) continue;
        allowed += goingOn;
        if (prefix.next.has(label) || learnt?.next.has(label)) used += goingOn;
      }
    }
    return { precision: allowed === 0 ? 1 : used / allowed, choices: [...situations.values()] };
  }
}

export function fScore(fitness: number, precision: number): number {
  return fitness + precision === 0 ? 0 : (2 * fitness * precision) / (fitness + precision);
}

function prefixTree(traces: readonly { readonly activities: readonly string[]; readonly cases: number }[]): Prefix {
  const root: Prefix = { cases: 0, next: new Map() };
  for (const { activities, cases } of traces) {
    let prefix = root;
    root.cases += cases;
    for (const activity of activities) {
      const next = prefix.next.get(activity) ?? { cases: 0, next: new Map() };
      prefix.next.set(activity, next);
      next.cases += cases;
      prefix = next;
    }
  }
  return root;
}
