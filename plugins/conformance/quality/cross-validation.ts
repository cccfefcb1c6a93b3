import { seededRandom, Table, type TableColumn, Tabular } from 'sluice-pm/sdk';

/** How the model that was learnt without one part of a log does on that part. */
export interface Fold {
  /** From 1. */
  readonly fold: number;
  readonly cases: number;
  readonly fitness: number | null;
  readonly precision: number | null;
  readonly fScore: number | null;
  readonly size: number;
  readonly sound: boolean | null;
}

const MEASURES = [
  { key: 'fitness', label: 'Fitness', format: 'percent' },
  { key: 'precision', label: 'Precision', format: 'percent' },
  { key: 'fScore', label: 'F-score', format: 'percent' },
  { key: 'size', label: 'Size', format: 'number' },
] as const;

type MeasureKey = (typeof MEASURES)[number]['key'];
type Summary = Record<MeasureKey | `${MeasureKey}Stdev`, number | null> & { folds: number; soundFolds: number };

/** A miner's results on cases that it did not learn from, fold by fold. */
export class CrossValidation extends Tabular {
  static override readonly typeId: string = 'sluice/CrossValidation';

  constructor(
    readonly miner: string,
    readonly folds: readonly Fold[],
  ) {
    super();
  }

  /** Each measure's mean over the folds, and its sample standard deviation; `null` if a fold lacks the measure. */
  get summary(): Summary {
    const figures = MEASURES.flatMap(({ key }) => {
      const values = this.folds.flatMap((fold) => fold[key] ?? []);
      const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
      const stdev = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1));
      const isKnown = values.length === this.folds.length;
      return [
        [key, isKnown ? mean : null],
        [`${key}Stdev`, isKnown ? stdev : null],
      ];
    });
    const soundFolds = this.folds.filter(({ sound }) => sound).length;
    return { ...Object.fromEntries(figures), soundFolds, folds: this.folds.length };
  }

  /** A row for each measure, with its mean and spread. */
  overview(): { label: string; format: TableColumn['format']; mean: number | null; stdev: number | null }[] {
    const { summary } = this;
    return MEASURES.map(({ key, label, format }) => ({
      label,
      format,
      mean: summary[key],
      stdev: summary[`${key}Stdev`],
    }));
  }

  toJSON() {
    return { summary: this.summary, folds: this.folds };
  }

  toTable(): Table<Fold> {
    const [first, last] = [
      [
        { key: 'fold', label: 'Fold' },
        { key: 'cases', label: 'Cases' },
      ],
      { key: 'sound', label: 'Sound' },
    ];
    return new Table(this.folds, [...first, ...MEASURES, last]);
  }
}

/** For each case, its fold from 0. The folds differ in size by one case at most. */
export function dealFolds(cases: number, folds: number, seed: number): Int32Array {
  const random = seededRandom(seed);
  const foldOf = new Int32Array(cases).map((_, index) => index % folds);
  for (let at = cases - 1; at > 0; at--) {
    const other = Math.floor(random() * (at + 1));
    [foldOf[at], foldOf[other]] = [foldOf[other], foldOf[at]];
  }
  return foldOf;
}
