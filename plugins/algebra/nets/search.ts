// Two ways to learn what an algebraic net can do: visiting its markings, and following tokens without counting them.
import type { Monitor } from 'sluice-pm/sdk';
import { OutOfSteps } from '../rewriting/machine.js';
import type { Bindings, Firing } from './bindings.js';

/** The tokens that may reach each place and the bindings that may fire. Nothing outside it can. */
export interface Envelope {
  readonly slots: ReadonlySet<number>;
  readonly firings: ReadonlySet<Firing>;
}

/** The envelope as if no token were ever used up, or `undefined` if it is not closed within the work allowed. */
export function envelopeOf(bindings: Bindings, known: Iterable<number>, work: number): Envelope | undefined {
  const [slots, firings] = [new Set(known), new Set<Firing>()];
  const maxWork = bindings.work + work;
  const visit = (firing: Firing): boolean => {
    if (firings.has(firing) || !firing.takes.every((slot) => slots.has(slot))) return false;
    firings.add(firing);
    for (const slot of firing.gives) slots.add(slot);
    return false;
  };
  try {
    for (let before = -1; slots.size > before; ) {
      before = slots.size;
      if (bindings.some(bindings.byPlace(slots), visit, maxWork)) return undefined;
    }
  } catch (error) {
    // The values that made it fail may never occur together.
    if (error instanceof Error && !(error instanceof OutOfSteps) && !/limit/.test(error.message)) throw error;
    return undefined;
  }
  return { slots, firings };
}

/** Visits markings breadth first. A marking is its marked slots in order, each followed by its number of tokens. */
export class MarkingSearch {
  readonly fired = new Set<Firing>();
  readonly reached: Set<number>;
  private readonly markings: string[] = [];
  private readonly seen = new Set<string>();
  private readonly origins: { from: number; by: Firing }[] = [];

  constructor(private readonly bindings: Bindings) {
    this.reached = new Set(bindings.initial);
    this.add(keyOf(new Map(), [], bindings.initial));
  }

  get size(): number {
    return this.markings.length;
  }

  /** `onFirst` sees each binding when it first fires, and can stop the search by giving true. */
  run(
    maxStates: number,
    monitor: Monitor,
    onFirst: (firing: Firing, from: number) => boolean,
  ): 'stopped' | 'complete' | 'budget' {
    const { bindings, markings, fired } = this;
    // Long markings and many bindings use up the budget too, so that it bounds memory and time.
    const maxWork = bindings.work + maxStates * 500 + 1_000_000;
    for (let from = 0; from < markings.length; from++) {
      if (from % 256 === 0) monitor.checkpoint();
      monitor.progress(markings.length, maxStates);
      const numbers = markings[from] ? markings[from].split(',').map(Number) : [];
      const counts = new Map<number, number>();
      for (let at = 0; at < numbers.length; at += 2) counts.set(numbers[at], numbers[at + 1]);
      let isStopped = false;
      const visit = (firing: Firing): boolean => {
        const { takes } = firing;
        if (takes.some((slot) => (counts.get(slot) ?? 0) < takes.filter((other) => other === slot).length))
          return false;
        if (!fired.has(firing)) {
          fired.add(firing);
          for (const slot of firing.gives) this.reached.add(slot);
          isStopped = onFirst(firing, from);
        }
        bindings.work += counts.size;
        if (this.add(keyOf(counts, takes, firing.gives))) this.origins[markings.length - 1] = { from, by: firing };
        return isStopped || markings.length > maxStates;
      };
      if (bindings.some(bindings.byPlace(counts.keys()), visit, maxWork)) return isStopped ? 'stopped' : 'budget';
    }
    return 'complete';
  }

  /** A shortest way to a marking. */
  pathTo(marking: number): Firing[] {
    const path: Firing[] = [];
    for (let at = marking; at > 0; at = this.origins[at].from) path.push(this.origins[at].by);
    return path.reverse();
  }

  /** The place that has had the most different tokens, in words. */
  growth(): string {
    const { net, machine } = this.bindings;
    const tokens = this.bindings.byPlace(this.reached);
    const most = tokens.reduce((best, { length }, place) => (length > tokens[best].length ? place : best), 0);
    if (!tokens[most]?.length) return 'its transitions have too many bindings';
    const latest = machine.heap.text(tokens[most].at(-1) as number, 80);
    return `the place "${net.places[most].name}" grows: it has had ${tokens[most].length} different tokens, the latest ${latest}`;
  }

  private add(key: string): boolean {
    return this.seen.size < this.seen.add(key).size && this.markings.push(key) > 0;
  }
}

function keyOf(counts: ReadonlyMap<number, number>, takes: readonly number[], gives: readonly number[]): string {
  const next = new Map(counts);
  for (const slot of takes) next.set(slot, (next.get(slot) as number) - 1);
  for (const slot of gives) next.set(slot, (next.get(slot) ?? 0) + 1);
  const numbers: number[] = [];
  for (const slot of Int32Array.from(next.keys()).sort())
    if (next.get(slot)) numbers.push(slot, next.get(slot) as number);
  return numbers.join();
}
