import { Table, type TableColumn } from 'sluice-pm/sdk';

/** A model that `discover` tried. The measures are of the cases set aside, and `null` where it got no further. */
export interface Candidate {
  /** The step that made it, or the name of one of `discover`'s own methods. */
  readonly miner: string;
  readonly chosen: boolean;
  readonly fitness: number | null;
  readonly precision: number | null;
  readonly fScore: number | null;
  readonly transitions: number | null;
  /** The F-score less the charges for size and for common activities that the model lacks. */
  readonly score: number | null;
  /** What it takes to tell each next activity, given the model. Lower is better. */
  readonly bits: number | null;
  /** Why it was chosen, or could not be. */
  readonly remark: string;
}

const COLUMNS: readonly TableColumn[] = [
  { key: 'miner', label: 'Miner' },
  { key: 'chosen', label: 'Chosen' },
  { key: 'fitness', label: 'Fitness', format: 'percent' },
  { key: 'precision', label: 'Precision', format: 'percent' },
  { key: 'fScore', label: 'F-score', format: 'percent' },
  { key: 'transitions', label: 'Transitions' },
  { key: 'score', label: 'Score', format: 'percent' },
  { key: 'bits', label: 'Bits per step' },
  { key: 'remark', label: 'Remark' },
];

/** The models that `discover` tried, the chosen one first. */
export class Candidates extends Table<Candidate> {
  static override readonly typeId: string = 'sluice/Candidates';

  constructor(
    rows: readonly Candidate[],
    /** Why the first was chosen, in a few sentences. */
    readonly reason: string,
    /** Which cases the models learnt from and were judged on, in a sentence. */
    readonly basis: string,
  ) {
    super(rows, COLUMNS);
  }
}
