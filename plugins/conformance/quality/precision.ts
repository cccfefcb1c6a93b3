// Escaping-edges precision on aligned traces: Adriansyah et al., "Measuring precision of modeled behavior" (2015).
// The traces are sorted, so each prefix is a range of them and no prefix tree is stored.
import type { Alignments } from 'sluice-pm/plugins/alignments';
import { type Monitor, unmonitored, VisibleSteps } from 'sluice-pm/sdk';

const MOST_REMEMBERED = 200_000;

interface Trace {
  readonly labels: readonly string[];
  readonly cases: number;
}

/** All the markings that one prefix can lead to. */
interface Situation {
  readonly states: readonly number[];
  readonly allowed: number;
  readonly next: Map<string, Situation>;
}

/** The share of what the model allows next that the aligned log also does next; `null` if it has no event. */
export function precision(alignments: Alignments, monitor: Monitor = unmonitored): number | null {
  const traces = alignments
    .traces()
    .map(
      (trace): Trace => ({
        labels: alignments
          .moves(trace)
          .map(({ transition }) => transition?.label)
          .filter((label) => typeof label === 'string'),
        cases: trace.variant.cases,
      }),
    )
    .sort(compareTraces);
  const model = new Situations(new VisibleSteps(alignments.net, { monitor }));
  let [allowed, used] = [0, 0];
  const pending = [{ from: 0, to: traces.length, depth: 0, situation: model.of([0]) }];
  for (let prefix = pending.pop(); prefix; prefix = pending.pop()) {
    monitor.checkpoint();
    monitor.progress(traces.length - prefix.to, traces.length);
    const { to, depth, situation } = prefix;
    let [events, observed] = [0, 0];
    for (let at = prefix.from; at < to; ) {
      const [from, label] = [at, traces[at].labels[depth]];
      let cases = 0;
      let goesOn = false;
      for (; at < to && traces[at].labels[depth] === label; at++) {
        cases += traces[at].cases;
        goesOn ||= traces[at].labels.length > depth + 1;
      }
      if (label === undefined) continue;
      events += cases;
      observed++;
      if (goesOn) pending.push({ from, to: at, depth: depth + 1, situation: model.after(situation, label) });
    }
    allowed += events * situation.allowed;
    used += events * observed;
  }
  return allowed === 0 ? null : 1 - (allowed - used) / allowed;
}

function compareTraces({ labels: a }: Trace, { labels: b }: Trace): number {
  for (let i = 0; i < a.length && i < b.length; i++) if (a[i] !== b[i]) return a[i] < b[i] ? -1 : 1;
  return a.length - b.length;
}

/** The model as a deterministic automaton, built as far as the log goes. */
class Situations {
  private readonly known = new Map<string, Situation>();
  /** For each marking, a bit for each activity that it allows. */
  private readonly allowances = new Map<number, bigint>();

  constructor(private readonly steps: VisibleSteps) {}

  of(states: readonly number[]): Situation {
    const key = String(states);
    let situation = this.known.get(key);
    if (!situation) {
      if (this.known.size > MOST_REMEMBERED) this.forget();
      const bits = states.reduce((all, state) => all | this.allowance(state), 0n);
      situation = { states, allowed: bits.toString(2).replaceAll('0', '').length, next: new Map() };
      this.known.set(key, situation);
    }
    return situation;
  }

  after(situation: Situation, label: string): Situation {
    const next = situation.next.get(label) ?? this.of(this.steps.afterAny(situation.states, label));
    situation.next.set(label, next);
    return next;
  }

  private allowance(state: number): bigint {
    const { steps } = this;
    const bits =
      this.allowances.get(state) ??
      BigInt(`0b0${steps.labels.map((label) => (steps.soonest(state, label) ? 1 : 0)).join('')}`);
    this.allowances.set(state, bits);
    return bits;
  }

  private forget(): void {
    for (const { next } of this.known.values()) next.clear();
    this.known.clear();
  }
}
