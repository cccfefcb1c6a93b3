import { type EventLog, type LinearSolver, type Monitor, type PetriNet, SluiceError, unmonitored } from 'sluice-pm/sdk';
import { type Alignment, Alignments, fitnessOf, type Method } from './alignments.js';
import { chooseAligner } from './methods.js';
import { type Cost, LOG_STEP, type Outcome, type Problem, problemOf } from './problem.js';

/** How to align. */
export interface AlignOptions {
  readonly logCost?: Cost;
  readonly modelCost?: Cost;
  /** By default it is chosen from the net. */
  readonly method?: Method | 'auto';
  /** How many states a search may visit for one case. */
  readonly maxStates?: number;
  /** How long the search for one case may take. */
  readonly maxSeconds?: number;
  /** Without one, the search goes without the marking equation. */
  readonly solver?: LinearSolver;
  readonly monitor?: Monitor;
}

/** Aligns parts of a log side by side, with the same options and this method. */
export interface Spreader {
  readonly jobs: number;
  /** Whether to spread the variants that are left, given the milliseconds that those done have taken. */
  pays(elapsed: number, done: number, left: number): boolean;
  align(parts: readonly EventLog[], method: Method): Promise<Alignments[]>;
}

export const DEFAULT_MAX_STATES = 500_000;
/** Threads take a while to start and warm up, so they are called on only when this much work seems to be left. */
const WORTH_SPREADING_MS = 2000;
const SAMPLE_MS = 300;
const PARTS_PER_JOB = 4;
const NO_EVENTS = new Int32Array(0);

/** Aligns every case of a log on a net, optimally and once per variant. */
export function alignLog(log: EventLog, net: PetriNet, options: AlignOptions = {}): Promise<Alignments> {
  return alignAndSpread(log, net, options);
}

export async function alignAndSpread(
  log: EventLog,
  net: PetriNet,
  options: AlignOptions,
  spreader?: Spreader,
): Promise<Alignments> {
  const {
    logCost = 1,
    modelCost = 1,
    method = 'auto',
    maxStates = DEFAULT_MAX_STATES,
    solver,
    monitor = unmonitored,
  } = options;
  const problem = problemOf(net, log.activities, logCost, modelCost);
  const traces = log.variants().map(({ codes }) => codes);
  const longest = traces.reduce((most, { length }) => Math.max(most, length), 0);
  const maxSeconds = options.maxSeconds ?? Number.POSITIVE_INFINITY;
  const settings = { method, maxStates, maxSeconds, solver, monitor };
  const aligner = chooseAligner(problem, longest, settings);
  let shortest = await aligner.align(NO_EVENTS);
  if (
    !('steps' in shortest) &&
    Number.isFinite(shortest.atLeast) &&
    (maxStates < DEFAULT_MAX_STATES || options.maxSeconds)
  ) {
    // Every fitness needs the cheapest run, so a small budget for the cases does not apply to it.
    const ample = {
      ...settings,
      maxStates: Math.max(maxStates, DEFAULT_MAX_STATES),
      maxSeconds: Number.POSITIVE_INFINITY,
    };
    shortest = await chooseAligner(problem, 0, { ...ample, method: aligner.method }).align(NO_EVENTS);
  }
  const cheapestRun = cheapestRunCost(problem, shortest);
  const diagnoses = new Array<Alignment>(traces.length);
  const order = [...traces.keys()].sort((a, b) => compareTraces(traces[a], traces[b]));
  const started = performance.now();
  for (let done = 0; done < order.length; done++) {
    monitor.checkpoint();
    monitor.progress(done, order.length);
    if (spreader?.pays(performance.now() - started, done, order.length - done)) {
      await spread(log, order.slice(done), spreader, aligner.method, diagnoses);
      break;
    }
    const trace = traces[order[done]];
    const outcome = aligner.align(trace);
    diagnoses[order[done]] = diagnose(problem, trace, 'then' in outcome ? await outcome : outcome, cheapestRun);
  }
  return new Alignments(log, net, diagnoses, aligner.method);
}

export function isWorthSpreading(elapsed: number, done: number, left: number): boolean {
  return elapsed > SAMPLE_MS && left > 1 && (elapsed / done) * left > WORTH_SPREADING_MS;
}

/** Each part has one case of each of its variants, so its variants keep their order. */
async function spread(
  log: EventLog,
  variants: readonly number[],
  spreader: Spreader,
  method: Method,
  into: Alignment[],
): Promise<void> {
  const size = Math.ceil(variants.length / (spreader.jobs * PARTS_PER_JOB));
  const parts = Array.from({ length: Math.ceil(variants.length / size) }, (_, part) =>
    log.selectCases(
      variants.slice(part * size, (part + 1) * size).map((variant) => log.variants()[variant].caseIndices[0]),
    ),
  );
  const diagnoses = (await spreader.align(parts, method)).flatMap((part) => part.diagnoses);
  for (const [at, variant] of variants.entries()) into[variant] = diagnoses[at];
}

function cheapestRunCost(problem: Problem, outcome: Outcome): number {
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
