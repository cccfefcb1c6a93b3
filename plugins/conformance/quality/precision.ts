// Escaping-edges precision on aligned traces: Adriansyah et al., "Measuring precision of modeled behavior" (2015).
// The traces are sorted, so each prefix is a range of them and no prefix tree is stored.
import { OutOfBudget, VisibleSteps, withinBudget } from 'sluice-pm/experimental';
import type { Alignments } from 'sluice-pm/plugins/alignments';
import { type Monitor, seededRandom, unmonitored } from 'sluice-pm/sdk';
import { AllowedActivities } from './allowed-activities.js';

const MOST_REMEMBERED = 200_000;
/** The budget of one quick attempt, in transitions looked at. */
const QUICK_EFFORT = { whole: 20_000_000, sample: 10_000_000 };
/** What it takes to look up where an activity leads from one marking, in the same unit. */
const EFFORT_A_MARKING = 50;
const QUICK_MARKINGS = 2000;
const SAMPLES = [500, 100, 20];

interface Trace {
  readonly labels: readonly string[];
  /** How many of its cases count in the sums. */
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
  return precisionOf(sortedTraces(alignments), new Situations(new VisibleSteps(alignments.net, { monitor })), monitor);
}

/**
 * Precision within about a second. Where the whole log would take longer, it sums over a random `sample` of that many
 * cases, which it still compares with all the others. `undefined` if even a few cases take too long.
 */
export function quickPrecision(
  alignments: Alignments,
  monitor: Monitor = unmonitored,
): { value: number | null; sample?: number } | undefined {
  const traces = sortedTraces(alignments);
  const cases = traces.reduce((sum, trace) => sum + trace.cases, 0);
  const model = new Situations(new VisibleSteps(alignments.net, { monitor, maxStates: QUICK_MARKINGS }));
  for (const sample of [undefined, ...SAMPLES.filter((size) => size < cases)]) {
    model.allow(QUICK_EFFORT[sample ? 'sample' : 'whole']);
    const value = withinBudget(() => precisionOf(sample ? sampled(traces, cases, sample) : traces, model, monitor));
    if (value !== undefined) return { value, sample };
  }
  return undefined;
}

/** The same traces, in which only `size` cases count: one at random from each of `size` equal stretches. */
function sampled(traces: readonly Trace[], total: number, size: number): Trace[] {
  const random = seededRandom(0);
  const picks = Array.from({ length: size }, (_, stretch) => ((stretch + random()) * total) / size);
  let [passed, picked] = [0, 0];
  return traces.map(({ labels, cases }) => {
    const before = picked;
    for (passed += cases; picks[picked] < passed; ) picked++;
    return { labels, cases: picked - before };
  });
}

function sortedTraces(alignments: Alignments): Trace[] {
  const traces = alignments.traces().map((trace): Trace => {
    const moves = alignments.moves(trace);
    const labels: string[] = [];
    for (let i = 0; i < moves.length; i++) {
      const label = moves[i].transition?.label;
      if (typeof label === 'string') labels.push(label);
    }
    return { labels, cases: trace.variant.cases };
  });
  return traces.sort(compareTraces);
}

function precisionOf(traces: readonly Trace[], model: Situations, monitor: Monitor): number | null {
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
        goesOn ||= traces[at].cases > 0 && traces[at].labels.length > depth + 1;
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
  /** Beside that of the searches. */
  private effort = 0;
  private mostEffort = Number.POSITIVE_INFINITY;
  private readonly activities: AllowedActivities;
  private readonly known = new Map<string, Situation>();
  /** For each marking, a bit for each activity that it allows. */
  private readonly allowances = new Map<number, bigint>();

  constructor(private readonly steps: VisibleSteps) {
    this.activities = new AllowedActivities(steps);
  }

  /** After so much more effort, the methods throw `OutOfBudget`. */
  allow(effort: number): void {
    this.mostEffort = this.effort + this.steps.effort + effort;
  }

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
    if (!situation.next.has(label)) this.spend(EFFORT_A_MARKING * situation.states.length);
    const next = situation.next.get(label) ?? this.of(this.steps.afterAny(situation.states, label));
    situation.next.set(label, next);
    return next;
  }

  private allowance(state: number): bigint {
    let bits = this.allowances.get(state);
    if (bits === undefined) {
      this.spend(EFFORT_A_MARKING + 10 * this.steps.net.transitions.length);
      bits = this.activities.at(state, () => this.spend(EFFORT_A_MARKING));
      this.allowances.set(state, bits);
    }
    return bits;
  }

  private spend(effort: number): void {
    this.effort += effort;
    if (this.effort + this.steps.effort > this.mostEffort) throw new OutOfBudget('Precision takes too long.');
  }

  private forget(): void {
    for (const { next } of this.known.values()) next.clear();
    this.known.clear();
  }
}
