// How well the next activity of a case can be foretold, in bits: 0 is certainty, and 1 a toss of a coin.
import type { EventLog } from 'sluice-pm/sdk';

/** A moment of choice: what a model offered, and how often each option was taken. `null` is the end of the case. */
export interface Choice {
  readonly offered: readonly (string | null)[];
  readonly taken: Map<string | null, number>;
}

const ROUNDS = 8;

/** The bits of the choices, when each activity has one weight and is picked from those on offer by its share of it. */
export function choiceBits(choices: readonly Choice[]): number {
  const wins = new Map<string | null, number>();
  for (const { taken } of choices)
    for (const [option, count] of taken) wins.set(option, (wins.get(option) ?? 0) + count);
  let weights = new Map<string | null, number>();
  const weightOf = (option: string | null) => weights.get(option) ?? 1;
  const sumOver = ({ offered }: Choice) => offered.reduce((sum, option) => sum + weightOf(option), 0);
  // The weights are fitted by Hunter's iteration for Bradley-Terry models, each with one made-up win.
  for (let round = 0; round < ROUNDS; round++) {
    const exposure = new Map<string | null, number>();
    for (const choice of choices) {
      const share = [...choice.taken.values()].reduce((a, b) => a + b, 0) / sumOver(choice);
      for (const option of choice.offered) exposure.set(option, (exposure.get(option) ?? 1) + share);
    }
    weights = new Map([...exposure].map(([option, sum]) => [option, ((wins.get(option) ?? 0) + 1) / sum]));
  }
  let bits = 0;
  for (const choice of choices) {
    const sum = sumOver(choice);
    for (const [option, count] of choice.taken) bits += count * Math.log2(sum / weightOf(option));
  }
  return bits;
}

/** The bits that tell at which of the steps a case deviates, and with which activity. */
export function deviationBits(deviations: number, steps: number, activities: number): number {
  if (deviations === 0) return 0;
  const rate = deviations / (steps + deviations);
  return deviations * Math.log2((activities + 1) / rate) - steps * Math.log2(1 - rate);
}

/**
 * The bits for the cases of `judging` without any model, from what followed the same last two activities in
 * `learning`. Where those are rare it leans on the last one, and on none (Witten-Bell smoothing).
 */
export function bitsWithoutModel(learning: EventLog, judging: EventLog): number {
  const numbers = new Map([...new Set([...learning.activities, ...judging.activities])].map((name, at) => [name, at]));
  const rim = numbers.size;
  const seen = new Map<number, { total: number; next: Map<number, number> }>();
  const eachStep = (log: EventLog, visit: (contexts: number[], next: number, cases: number) => void) => {
    for (const { activities, cases } of log.variants()) {
      for (let at = 0, last = rim, earlier = rim; at <= activities.length; at++) {
        const next = numbers.get(activities[at]) ?? rim;
        visit([-1, last, (earlier + 1) * (rim + 1) + last], next, cases);
        [earlier, last] = [last, next];
      }
    }
  };
  eachStep(learning, (contexts, next, cases) => {
    for (const context of contexts) {
      const counts = seen.get(context) ?? { total: 0, next: new Map<number, number>() };
      seen.set(context, counts);
      counts.total += cases;
      counts.next.set(next, (counts.next.get(next) ?? 0) + cases);
    }
  });
  let bits = 0;
  eachStep(judging, (contexts, next, cases) => {
    let chance = 1 / (rim + 1);
    for (const context of contexts) {
      const counts = seen.get(context);
      if (counts)
        chance = ((counts.next.get(next) ?? 0) + counts.next.size * chance) / (counts.total + counts.next.size);
    }
    bits -= cases * Math.log2(chance);
  });
  return bits;
}
