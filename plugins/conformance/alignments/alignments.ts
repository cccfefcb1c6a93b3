import {
  type Codec,
  type Diagnosis,
  type EventLog,
  type Move,
  type PetriNet,
  ReplayedLog,
  type ReplayedTrace,
  type TableColumn,
} from 'sluice-pm/sdk';
import { type PackedAlignments, pack, unpack } from './packed-alignments.js';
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
  readonly steps: ArrayLike<Step>;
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
  static readonly codec: Codec<Alignments, { log: EventLog; net: PetriNet; method: Method } & PackedAlignments> = {
    version: 1,
    encode: ({ log, net, method, diagnoses }) => ({ log, net, method, ...pack(diagnoses) }),
    decode: ({ log, net, method, ...packed }) => new Alignments(log, net, unpack(packed), method),
  };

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
  moves({ variant, diagnosis: { steps } }: ReplayedTrace<Alignment>): Move[] {
    const moves: Move[] = [];
    for (let at = 0, position = 0; at < steps.length; position += steps[at++] & 1) {
      if (steps[at] === LOG_STEP) moves.push({ kind: 'log', activity: variant.activities[position], transition: null });
      else {
        const transition = this.net.transitions[steps[at] >> 1];
        const kind = steps[at] & 1 ? 'sync' : transition.label === null ? 'silent' : 'model';
        moves.push({ kind, activity: transition.label, transition });
      }
    }
    return moves;
  }

  /** @experimental */
  override eventsBeforeDeviating(): (caseIndex: number) => number {
    const { transitions } = this.net;
    return (caseIndex) => {
      const { steps } = this.cases()[caseIndex].diagnosis;
      let events = 0;
      for (let at = 0; at < steps.length && steps[at] !== LOG_STEP; at++) {
        if (steps[at] & 1) events++;
        else if (transitions[steps[at] >> 1].label !== null) break;
      }
      return events;
    };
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
    if (cost === null) return { fits, cost, fitness, logMoves: null, modelMoves: null };
    let [logMoves, modelMoves] = [0, 0];
    for (let at = 0; at < steps.length; at++) {
      if (steps[at] === LOG_STEP) logMoves++;
      else if ((steps[at] & 1) === 0 && this.net.transitions[steps[at] >> 1].label !== null) modelMoves++;
    }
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
