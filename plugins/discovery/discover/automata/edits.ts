// Proposes small changes to an automaton, each with an estimate of its gain: drop an edge, add or bend one where the
// alignments deviate, or copy the states after an edge so that the copies can allow less than the originals.
import { END, type State } from './automaton.js';
import type { Evidence, Prefix, Replay, Totals } from './replay.js';

export interface Edit {
  /** The same for the same change, also after other edits. */
  readonly key: string;
  readonly gain: number;
  /** The states that it changes or relies on. Edits that share none can be made together. */
  readonly states: readonly number[];
  apply(states: State[], freshId: () => number): void;
}

/** What one more of each total would cost. */
export type Prices = Readonly<Record<keyof Totals, number>>;

/** How many steps a copy may reach, and so how far back a choice can depend on an earlier one. */
const DEEPEST_COPY = 6;

/** What the cases do next, after some prefixes that all lead to one state. */
class Traffic {
  cases = 0;
  goingOn = 0;
  /** By label. `used` is the edge's part in the total of that name. */
  readonly ways = new Map<number, { taken: number; used: number; prefixes: Prefix[] }>();

  constructor(prefixes: readonly Prefix[]) {
    for (const { cases, ending, child } of prefixes) {
      this.cases += cases;
      this.goingOn += cases - ending;
      if (ending > 0) this.way(END).taken += ending;
      for (let next = child; next; next = next.sibling) {
        const way = this.way(next.label);
        way.taken += next.cases;
        way.used += cases - ending;
        way.prefixes.push(next);
      }
    }
  }

  private way(label: number) {
    const way = this.ways.get(label) ?? { taken: 0, used: 0, prefixes: [] };
    this.ways.set(label, way);
    return way;
  }
}

const NO_TRAFFIC = new Traffic([]);

/** A copy of a state: the edges that it and the original do without, and the further copies to which it leads. */
interface Copy {
  readonly state: number;
  readonly gain: number;
  readonly dropped: readonly number[];
  readonly droppedFromOriginal: readonly number[];
  readonly onward: readonly (readonly [label: number, copy: Copy])[];
}

/** The edits that promise a gain, best first. */
export function proposeEdits(replay: Replay, prices: Prices): Edit[] {
  return [...new Proposer(replay, prices).edits()].filter(({ gain }) => gain > 0).sort((a, b) => b.gain - a.gain);
}

class Proposer {
  private readonly traffic: Traffic[];

  constructor(
    private readonly replay: Replay,
    private readonly prices: Prices,
  ) {
    const byState = replay.automaton.map((): Prefix[] => []);
    for (const prefix of replay.prefixes) byState[prefix.state].push(prefix);
    this.traffic = byState.map((prefixes) => new Traffic(prefixes));
  }

  *edits(): Generator<Edit> {
    for (const [state, { edges }] of this.replay.automaton.entries()) {
      for (const label of edges.keys()) if (edges.size > 1) yield this.drop(state, label);
      for (const label of this.replay.evidence[state].keys()) yield this.link(state, label);
      for (const [label, { prefixes }] of this.traffic[state].ways) {
        const copy = this.bestCopy(prefixes, DEEPEST_COPY);
        if (copy) yield this.split(state, label, copy);
      }
    }
  }

  private drop(state: number, label: number): Edit {
    const { keep, lose } = this.edgeCosts(state, label, this.traffic[state]);
    return {
      key: `drop ${this.replay.automaton[state].id} ${label}`,
      gain: keep - lose,
      states: [state],
      apply: (states) => states[state].edges.delete(label),
    };
  }

  private link(state: number, label: number): Edit {
    const { automaton, evidence } = this.replay;
    const { targets, savings, wanted } = evidence[state].get(label) as Evidence;
    const best = savings.indexOf(Math.max(...savings));
    const { cases, goingOn } = this.traffic[state];
    const used = [...wanted].reduce((sum, prefix) => sum + prefix.cases - prefix.ending, 0);
    const price = automaton[state].edges.has(label) ? 0 : this.keepingCost(label, cases, goingOn, used);
    return {
      key: `link ${automaton[state].id} ${label} ${automaton[targets[best]]?.id}`,
      gain: savings[best] * this.prices.deviations - Math.max(0, price),
      states: [state],
      apply: (states) => states[state].edges.set(label, targets[best]),
    };
  }

  private split(state: number, label: number, first: Copy): Edit {
    const copies = [first];
    for (const { onward } of copies) copies.push(...onward.map(([, copy]) => copy));
    const make = (copy: Copy, states: State[], freshId: () => number): number => {
      const edges = new Map(this.replay.automaton[copy.state].edges);
      for (const dropped of copy.dropped) edges.delete(dropped);
      for (const [next, further] of copy.onward) edges.set(next, make(further, states, freshId));
      return states.push({ id: freshId(), edges }) - 1;
    };
    return {
      key: `split ${this.replay.automaton[state].id} ${label} ${copies.length}`,
      gain: first.gain,
      states: [state, ...copies.map((copy) => copy.state)],
      apply(states, freshId) {
        for (const copy of copies) for (const gone of copy.droppedFromOriginal) states[copy.state].edges.delete(gone);
        states[state].edges.set(label, make(first, states, freshId));
      },
    };
  }

  /** What it would gain to give these prefixes a state of their own, and perhaps the states after it too. */
  private bestCopy(prefixes: readonly Prefix[], depth: number): Copy | undefined {
    if (prefixes.length === 0 || depth === 0) return undefined;
    const { state } = prefixes[0];
    const [all, part] = [this.traffic[state], new Traffic(prefixes)];
    if (part.cases === all.cases || part.cases * this.prices.deviations < this.prices.edges) return undefined;
    const [whole, own, rest] = [this.settle(state, all), this.settle(state, part), this.settle(state, all, part)];
    let gain = whole.cost - own.cost - rest.cost;
    const onward: [number, Copy][] = [];
    for (const [label, way] of part.ways) {
      const copy = own.dropped.includes(label) ? undefined : this.bestCopy(way.prefixes, depth - 1);
      if (!copy || copy.gain <= 0) continue;
      gain += copy.gain;
      onward.push([label, copy]);
    }
    return { state, gain, dropped: own.dropped, droppedFromOriginal: rest.dropped, onward };
  }

  /** The cost of a state that has this traffic, less `without`, once it drops the edges that do not pay. */
  private settle(state: number, traffic: Traffic, without = NO_TRAFFIC): { cost: number; dropped: number[] } {
    const options = [...this.replay.automaton[state].edges.keys()].map((label) =>
      this.edgeCosts(state, label, traffic, without),
    );
    const busiest = options.reduce((a, b) => (b.taken > a.taken ? b : a));
    let cost = 0;
    const dropped: number[] = [];
    for (const option of options) {
      const stays = option === busiest || option.keep < option.lose;
      cost += stays ? option.keep : option.lose;
      if (!stays) dropped.push(option.label);
    }
    return { cost, dropped };
  }

  private edgeCosts(state: number, label: number, traffic: Traffic, without = NO_TRAFFIC) {
    const [way, less] = [traffic.ways.get(label), without.ways.get(label)];
    const [taken, used] = [(way?.taken ?? 0) - (less?.taken ?? 0), (way?.used ?? 0) - (less?.used ?? 0)];
    const evidence = this.replay.evidence[state].get(label);
    const lossPerCase = evidence?.taken ? evidence.loss / evidence.taken : 0;
    return {
      label,
      taken,
      keep: this.keepingCost(label, traffic.cases - without.cases, traffic.goingOn - without.goingOn, used),
      lose: taken * lossPerCase * this.prices.deviations,
    };
  }

  private keepingCost(label: number, cases: number, goingOn: number, used: number): number {
    const { prices } = this;
    return prices.edges + (label === END ? cases * prices.exits : goingOn * prices.allowed + used * prices.used);
  }
}
