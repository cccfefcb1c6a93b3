import { type EventLog, explore, type Monitor, type PetriNet, SluiceError, unmonitored } from 'sluice-pm/sdk';
import { type Alignment, Alignments, fitnessOf, type Method } from './alignments.js';
import { PrefixAligner } from './prefix-aligner.js';
import { type Aligner, type Cost, LOG_STEP, type Outcome, type Problem, problemOf } from './problem.js';
import { SearchAligner } from './search-aligner.js';

/** How to align. */
export interface AlignOptions {
  readonly logCost?: Cost;
  readonly modelCost?: Cost;
  /** By default it is chosen from the net. */
  readonly method?: Method | 'auto';
  /** How many states the search may visit for one case. */
  readonly maxStates?: number;
  readonly monitor?: Monitor;
}

export const DEFAULT_MAX_STATES = 500_000;
/** Up to this many markings, visiting them all for each event beats a search. */
const SMALL = 2000;
/** The prefix method keeps twelve bytes for each marking and each event of the longest trace. */
const MOST_CELLS = 20_000_000;
const NO_EVENTS = new Int32Array(0);

/** Aligns every case of a log on a net, optimally and once per variant. */
export function alignLog(log: EventLog, net: PetriNet, options: AlignOptions = {}): Alignments {
  const { logCost = 1, modelCost = 1, monitor = unmonitored } = options;
  const problem = problemOf(net, log.activities, logCost, modelCost);
  const traces = log.variants().map(({ codes }) => codes);
  const [method, aligner] = chooseAligner(problem, traces, options);
  const cheapestRun = cheapestRunCost(problem, aligner);
  const diagnoses = new Array<Alignment>(traces.length);
  const order = [...traces.keys()].sort((a, b) => compareTraces(traces[a], traces[b]));
  order.forEach((variant, done) => {
    monitor.checkpoint();
    monitor.progress(done, traces.length);
    diagnoses[variant] = diagnose(problem, traces[variant], aligner.align(traces[variant]), cheapestRun);
  });
  return new Alignments(log, net, diagnoses, method);
}

function chooseAligner(problem: Problem, traces: readonly Int32Array[], options: AlignOptions): [Method, Aligner] {
  const { method = 'auto', maxStates = DEFAULT_MAX_STATES, monitor = unmonitored } = options;
  if (method !== 'search') {
    const layers = traces.reduce((most, { length }) => Math.max(most, length), 0) + 1;
    const most = Math.min(method === 'auto' ? SMALL : maxStates, Math.floor(MOST_CELLS / layers));
    const graph = explore(problem.net, { maxStates: most, keepEdges: true, monitor });
    if (graph.ending === 'complete') return ['prefix', new PrefixAligner(problem, graph)];
    if (method === 'prefix') {
      const size = graph.bounded === false ? 'infinitely many' : `more than ${most}`;
      throw new SluiceError(`The net has ${size} markings, too many for method=prefix.\nLeave the method out.`);
    }
  }
  return ['search', new SearchAligner(problem, maxStates, monitor)];
}

function cheapestRunCost(problem: Problem, aligner: Aligner): number {
  const outcome = aligner.align(NO_EVENTS);
  if ('steps' in outcome) return diagnose(problem, NO_EVENTS, outcome, 0).atLeast;
  throw new SluiceError(
    outcome.atLeast === Number.POSITIVE_INFINITY
      ? 'The net cannot reach its final marking, so no case can be aligned.\nRun soundness on it to see why.'
      : 'No run to the final marking was found within the budget; the net may have none.\nRaise maxStates, or run easy-soundness on it.',
  );
}

function diagnose(problem: Problem, trace: Int32Array, outcome: Outcome, cheapestRun: number): Alignment {
  const { net, logCosts, modelCosts } = problem;
  let worst = cheapestRun;
  for (let i = 0; i < trace.length; i++) worst += logCosts[trace[i]];
  if (!('steps' in outcome))
    return { fits: null, fitness: null, cost: null, atLeast: outcome.atLeast, worst, steps: [] };
  const { steps } = outcome;
  let cost = 0;
  let fits = true;
  for (let i = 0, position = 0; i < steps.length; position += steps[i++] & 1) {
    const step = steps[i];
    if (step !== LOG_STEP && (step & 1 || net.transitions[step >> 1].label === null)) continue;
    cost += step === LOG_STEP ? logCosts[trace[position]] : modelCosts[step >> 1];
    fits = false;
  }
  return { fits, fitness: fitnessOf(cost, worst), cost, atLeast: cost, worst, steps };
}

/** Dictionary order, which walks the variants' prefix tree depth first. */
function compareTraces(a: Int32Array, b: Int32Array): number {
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}
