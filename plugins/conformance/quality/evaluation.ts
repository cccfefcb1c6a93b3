import type { Alignments } from 'sluice-pm/plugins/alignments';
import { checkSoundness } from 'sluice-pm/plugins/verification';
import { type Monitor, type PetriNet, Table, type TableColumn, Tabular } from 'sluice-pm/sdk';
import { generalization, simplicity } from './measures.js';
import { precision } from './precision.js';

/** One measure of a model's quality, from 0 to 1; `null` where it is not defined. */
export class Measure extends Tabular {
  static override readonly typeId: string = 'Measure';

  constructor(
    readonly name: string,
    readonly value: number | null,
  ) {
    super();
  }

  toJSON(): { value: number | null } {
    return { value: this.value };
  }

  toTable(): Table<object> {
    return new Table([this.toJSON()], [{ key: 'value', label: this.name, format: 'percent' }]);
  }
}

const COLUMNS: readonly TableColumn[] = [
  { key: 'fitness', label: 'Fitness', format: 'percent' },
  { key: 'precision', label: 'Precision', format: 'percent' },
  { key: 'fScore', label: 'F-score', format: 'percent' },
  { key: 'generalization', label: 'Generalization', format: 'percent' },
  { key: 'simplicity', label: 'Simplicity', format: 'percent' },
  { key: 'size', label: 'Size' },
  { key: 'sound', label: 'Sound' },
];

export const MAX_STATES = 200_000;

/** The four dimensions of a model's quality on a log, each from 0 to 1 or else `null`, with its size and soundness. */
export class Evaluation extends Tabular {
  static override readonly typeId: string = 'Evaluation';
  readonly fitness: number | null;
  readonly precision: number | null;
  /** The harmonic mean of fitness and precision. */
  readonly fScore: number | null;
  readonly generalization: number | null;
  readonly simplicity: number;
  /** The number of places and transitions. */
  readonly size: number;
  /** `null` if 200,000 markings did not settle it. */
  readonly sound: boolean | null;
  /** Why the measures that need alignments are `null`, if no case could be aligned. */
  declare readonly reason?: string;

  /** For a net that cannot end, and so has no alignments, it takes the net and the reason. */
  constructor(alignments: Alignments | { net: PetriNet; reason: string }, monitor?: Monitor) {
    super();
    const aligned = 'reason' in alignments ? undefined : alignments;
    if ('reason' in alignments) this.reason = alignments.reason;
    const fit = aligned?.summary.fitness ?? null;
    const precise = aligned ? precision(aligned, monitor) : null;
    this.fitness = fit;
    this.precision = precise;
    this.fScore = fit === null || precise === null ? null : (2 * fit * precise) / (fit + precise);
    this.generalization = aligned ? generalization(aligned) : null;
    this.simplicity = simplicity(alignments.net);
    this.size = alignments.net.places.length + alignments.net.transitions.length;
    const { status } = checkSoundness(alignments.net, { maxStates: MAX_STATES, monitor });
    this.sound = status === 'unknown' ? null : status === 'holds';
  }

  toTable(): Table<object> {
    // One that was stored by release 0.1.0 has no size and no soundness.
    return new Table(
      [{ ...this }],
      COLUMNS.filter(({ key }) => key in this),
    );
  }
}
