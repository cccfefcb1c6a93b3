import { quantiles } from 'sluice-pm/plugins/statistics';
import {
  type CaseTimes,
  type EventLog,
  type Period,
  periodsOf,
  type ReplayedLog,
  Table,
  timeZone,
} from 'sluice-pm/sdk';

interface PeriodFigures {
  /** The date on which it begins. */
  readonly period: string;
  readonly arrivals: number;
  readonly completions: number;
  /** At its end. */
  readonly open: number;
  /** These three are of the cases that arrived in it. */
  readonly meanSeconds: number | null;
  readonly medianSeconds: number | null;
  readonly fitness: number | null;
}

/** A log's figures for each day, week or month. */
export class Trend extends Table<PeriodFigures> {
  static override readonly typeId: string = 'sluice/Trend';

  constructor(
    rows: readonly PeriodFigures[],
    readonly period: Period,
    /** The description of the log's clock. */
    readonly clock: string,
  ) {
    super(rows, [
      { key: 'period', label: `First day of the ${period}` },
      { key: 'arrivals', label: 'Arrivals' },
      { key: 'completions', label: 'Completions' },
      { key: 'open', label: 'Open at its end' },
      { key: 'meanSeconds', label: 'Mean duration', format: 'duration' },
      { key: 'medianSeconds', label: 'Median duration', format: 'duration' },
      { key: 'fitness', label: 'Mean fitness', format: 'percent' },
    ]);
  }
}

export interface TrendOptions {
  readonly period?: Period;
  readonly timezone?: string;
  readonly replayed?: ReplayedLog;
}

const YEAR = 365 * 86_400_000;

/** The indices of the cases that have a time, by their start. */
export function byStart({ starts }: CaseTimes): Int32Array {
  const timed = new Int32Array(starts.length).map((_, index) => index).filter((index) => !Number.isNaN(starts[index]));
  return timed.sort((a, b) => starts[a] - starts[b] || a - b);
}

export function trendOf(
  log: EventLog,
  times: CaseTimes,
  order: Int32Array,
  { period, timezone, replayed }: TrendOptions,
): Trend {
  const ends = times.ends.toSorted().subarray(0, order.length);
  const [first, last] = [times.starts[order[0]], ends[ends.length - 1]];
  const unit = period ?? (last - first > YEAR ? 'month' : 'week');
  const fitness = fitnessByCase(log, replayed);
  let [arrived, completed] = [0, 0];
  const rows = periodsOf(first, last, unit, timeZone(timezone)).map(({ label, end }) => {
    const [arrivedBefore, completedBefore] = [arrived, completed];
    while (times.starts[order[arrived]] < end) arrived++;
    while (ends[completed] < end) completed++;
    const cases = order.subarray(arrivedBefore, arrived);
    const seconds = Float64Array.from(cases, (index) => times.seconds[index]);
    return {
      period: label,
      arrivals: cases.length,
      completions: completed - completedBefore,
      open: arrived - completed,
      meanSeconds: meanOf(seconds),
      medianSeconds: cases.length > 0 ? quantiles(seconds, [0.5])[0] : null,
      fitness: fitness ? meanOf(Float64Array.from(cases, (index) => fitness[index])) : null,
    };
  });
  return new Trend(rows, unit, log.clock.description);
}

function meanOf(values: Float64Array): number | null {
  const known = values.filter((value) => !Number.isNaN(value));
  return known.length > 0 ? known.reduce((a, b) => a + b) / known.length : null;
}

/** By id where the log has been filtered or sorted since its replay. */
function fitnessByCase(log: EventLog, replayed?: ReplayedLog): Float64Array | undefined {
  if (!replayed) return undefined;
  const own = new Float64Array(replayed.caseCount);
  for (const { variant, diagnosis } of replayed.traces())
    for (const index of variant.caseIndices) own[index] = diagnosis.fitness ?? Number.NaN;
  return new Float64Array(log.caseCount).map((_, index) => {
    const { id } = log.caseAt(index);
    return own[index < own.length && replayed.log.caseAt(index).id === id ? index : replayed.indexOfCase(id)];
  });
}
