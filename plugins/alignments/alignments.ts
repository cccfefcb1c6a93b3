import {
  type Diagnosis,
  type EventLog,
  type Move,
  type PetriNet,
  ReplayedLog,
  type ReplayedTrace,
  type TableColumn,
} from 'sluice-pm/sdk';
import { LOG_STEP, type Step } from './problem.js';

/** The alignment of one trace. It fits if it has no log move and no visible model move. */
export interface Alignment extends Diagnosis {
  /** `null` if the search ran out of budget. */
  readonly cost: number | null;
  /** What is known of the cost in any event. */
  readonly atLeast: number;
  /** The cost of all events as log moves, plus the cheapest run of the net. */
  readonly worst: number;
  /** The moves, packed; `Alignments.moves` spells them out. */
  readonly steps: readonly Step[];
}

/** The totals over all cases. Unfinished ones are left out of `cost` and `fitness`. */
export interface AlignmentSummary {
  readonly cases: number;
  readonly fitting: number;
  readonly unfinished: number;
  readonly cost: number;
  /** `null` if no case was aligned. */
  readonly fitness: number | null;
}

/** How alignments are found. All give the same costs. */
export type Method = 'prefix' | 'tree' | 'search' | 'equation';

/** An optimal alignment of every case of a log on a net. */
export class Alignments extends ReplayedLog<Alignment> {
  static override readonly typeId: string = 'Alignments';

  constructor(
    log: EventLog,
    net: PetriNet,
    diagnoses: readonly Alignment[],
    readonly method: Method,
  ) {
    super(log, net, diagnoses);
  }

  get summary(): AlignmentSummary {
    const unfinished = this.sum(({ cost }) => Number(cost === null));
    const cost = this.sum(({ cost }) => cost ?? 0);
    const worst = this.sum(({ cost, worst }) => (cost === null ? 0 : worst));
    const fitness = unfinished === this.caseCount ? null : fitnessOf(cost, worst);
    return { cases: this.caseCount, fitting: this.sum(({ fits }) => Number(fits)), unfinished, cost, fitness };
  }

  /** The moves of a trace or a case; none if it is unfinished. */
  moves({ variant, diagnosis }: ReplayedTrace<Alignment>): Move[] {
    let position = 0;
    return diagnosis.steps.map((step): Move => {
      if (step === LOG_STEP) return { kind: 'log', activity: variant.activities[position++], transition: null };
      const transition = this.net.transitions[step >> 1];
      position += step & 1;
      return {
        kind: step & 1 ? 'sync' : transition.label === null ? 'silent' : 'model',
        activity: transition.label,
        transition,
      };
    });
  }

  get findingColumns(): readonly TableColumn[] {
    return [
      { key: 'fits', label: 'Fits' },
      { key: 'cost', label: 'Cost' },
      { key: 'fitness', label: 'Fitness', format: 'percent' },
      { key: 'logMoves', label: 'Inserted' },
      { key: 'modelMoves', label: 'Skipped' },
    ];
  }

  findings({ fits, cost, fitness, steps }: Alignment) {
    const count = (counts: (step: Step) => boolean) => (cost === null ? null : steps.filter(counts).length);
    const logMoves = count((step) => step === LOG_STEP);
    const modelMoves = count((step) => (step & 1) === 0 && this.net.transitions[step >> 1].label !== null);
    return { fits, cost, fitness, logMoves, modelMoves };
  }

  toJSON() {
    const plainMoves = (trace: ReplayedTrace<Alignment>) =>
      this.moves(trace).map(({ kind, activity }) => ({ kind, activity }));
    const movesOf = new Map(this.traces().map((trace) => [trace.variant, plainMoves(trace)]));
    const cases = this.cases().map(({ id, variant, diagnosis: { cost, fitness, atLeast, worst } }) => ({
      case: id,
      cost,
      fitness,
      moves: movesOf.get(variant) ?? [],
      ...(cost === null && { bounds: { lower: atLeast, upper: worst } }),
    }));
    return { summary: this.summary, method: this.method, cases };
  }
}

export function fitnessOf(cost: number, worst: number): number {
  return worst === 0 ? 1 : Math.max(0, 1 - cost / worst);
}
