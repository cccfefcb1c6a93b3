import { type EventLog, type LinearSolver, type Monitor, type PetriNet, SluiceError, unmonitored } from 'sluice-pm/sdk';
import { type Alignment, Alignments, fitnessOf, type Method } from './alignments.js';
import type { Aligner, Settings } from './methods.js';
import { alignerFor } from './odd-costs.js';
import { type Cost, deviationsOf, type Outcome, type Problem, problemOf } from './problem.js';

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

/** Has parts of a log aligned elsewhere: side by side, and with a linear solver. */
export interface Delegate {
  readonly jobs: number;
  /** Whether to hand over all the variants that are left, given the milliseconds that those done have taken. */
  pays(elapsed: number, done: number, left: number): boolean;
  align(parts: readonly EventLog[], method: Method): Promise<Alignments[]>;
}

export const DEFAULT_MAX_STATES = 500_000;
const PARTS_PER_JOB = 4;
const NO_EVENTS = new Int32Array(0);

/** Aligns every case of a log on a net, optimally and once per variant. */
export function alignLog(log: EventLog, net: PetriNet, options: AlignOptions = {}): Promise<Alignments> {
  return alignOrDelegate(log, net, options);
}

/** As `alignLog`. The delegate gets the variants that a short search cannot finish, and any more that it asks for. */
export async function alignOrDelegate(
  log: EventLog,
  net: PetriNet,
  options: AlignOptions,
  delegate?: Delegate,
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
  const settings = { method, maxStates, maxSeconds, solver, monitor, defers: delegate !== undefined };
  const aligner = alignerFor(problem, longest, settings);
  const shortest = await cheapestRun(problem, aligner, settings);
  const diagnoses = new Array<Alignment>(traces.length);
  const order = [...traces.keys()].sort((a, b) => compareTraces(traces[a], traces[b]));
  const hard: number[] = [];
  let done = 0;
  if (!delegate || (method !== 'equation' && !isOpen(shortest))) {
    const runCost = cheapestRunCost(problem, shortest);
    for (const started = performance.now(); done < order.length; done++) {
      monitor.checkpoint();
      monitor.progress(done - hard.length, order.length);
      if (delegate?.pays(performance.now() - started, done, order.length - done)) break;
      const pending = aligner.align(traces[order[done]]);
      const outcome = 'then' in pending ? await pending : pending;
      if (delegate && isOpen(outcome)) hard.push(order[done]);
      else diagnoses[order[done]] = diagnose(problem, traces[order[done]], outcome, runCost);
    }
  }
  if (delegate) await handOver(log, hard.concat(order.slice(done)), delegate, aligner.method, diagnoses);
  return new Alignments(log, net, diagnoses, aligner.method);
}

/** Whether a search stopped for its budget. */
function isOpen(outcome: Outcome): boolean {
  return !('steps' in outcome) && Number.isFinite(outcome.atLeast);
}

/** Every fitness needs the cheapest run, so a small budget for the cases does not apply to it. */
async function cheapestRun(problem: Problem, aligner: Aligner, settings: Settings): Promise<Outcome> {
  const outcome = await aligner.align(NO_EVENTS);
  if (!isOpen(outcome) || (settings.maxStates >= DEFAULT_MAX_STATES && !Number.isFinite(settings.maxSeconds)))
    return outcome;
  const ample = { maxStates: Math.max(settings.maxStates, DEFAULT_MAX_STATES), maxSeconds: Number.POSITIVE_INFINITY };
  return alignerFor(problem, 0, { ...settings, ...ample, method: aligner.method }).align(NO_EVENTS);
}

/** Each part has one case of each of its variants, so its variants keep their order. */
async function handOver(
  log: EventLog,
  variants: readonly number[],
  delegate: Delegate,
  method: Method,
  into: Alignment[],
): Promise<void> {
  if (variants.length === 0) return;
  const size = Math.ceil(variants.length / (delegate.jobs > 1 ? delegate.jobs * PARTS_PER_JOB : 1));
  const parts = Array.from({ length: Math.ceil(variants.length / size) }, (_, part) =>
    log.selectCases(
      variants.slice(part * size, (part + 1) * size).map((variant) => log.variants()[variant].caseIndices[0]),
    ),
  );
  const diagnoses = (await delegate.align(parts, method)).flatMap((part) => part.diagnoses);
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
  const { logCosts } = problem;
  let worst = cheapestRun;
  for (let i = 0; i < trace.length; i++) worst += logCosts[trace[i]];
  if (!('steps' in outcome))
    return { fits: null, fitness: null, cost: null, atLeast: outcome.atLeast, worst, steps: [] };
  const { steps } = outcome;
  const { cost, fits } = deviationsOf(problem, trace, steps);
  return { fits, fitness: fitnessOf(cost, worst), cost, atLeast: cost, worst, steps };
}

/** Dictionary order, which walks the variants' prefix tree depth first. */
function compareTraces(a: Int32Array, b: Int32Array): number {
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}
