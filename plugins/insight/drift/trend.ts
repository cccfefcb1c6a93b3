import { censoredQuantile, durationFormat, elapsedSeconds, openCasesRemark, openMarks } from 'sluice-pm/experimental';
import {
  type CaseTimes,
  type EventLog,
  type Period,
  periodsOf,
  quantiles,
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
  /** Of the cases that arrived in it, those that are still open; only in a log from `mark-open`. */
  readonly stillOpen?: number;
  /** These three are of the cases that arrived in it, and `null` while too many of those are open to tell. */
  readonly meanSeconds: number | null;
  readonly medianSeconds: number | null;
  readonly fitness: number | null;
}

/** A log's figures for each day, week or month. */
export class Trend extends Table<PeriodFigures> {
  static override readonly typeId: string = 'sluice/Trend';
  /** What its view says of cases that seem to be open. */
  declare readonly remark?: string;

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
      ...(rows[0]?.stillOpen === undefined ? [] : [{ key: 'stillOpen', label: 'Arrivals still open' }]),
      { key: 'meanSeconds', label: 'Mean duration', format: durationFormat(clock) },
      { key: 'medianSeconds', label: 'Median duration', format: durationFormat(clock) },
      { key: 'fitness', label: 'Mean fitness', format: 'percent' },
    ]);
  }
}

export interface TrendOptions {
  readonly period?: Period;
  readonly timezone?: string;
  readonly replayed?: ReplayedLog;
}

/** The closed cases of a period are its faster ones, so their mean is given only if few others are still open. */
const MAX_OPEN_SHARE = 0.05;
const YEAR = 365 * 86_400_000;

/** The indices of the cases that have a time, by their start. */
export function byStart({ starts }: CaseTimes): Int32Array {
  const timed = new Int32Array(starts.length).map((_, index) => index).filter((index) => !Number.isNaN(starts[index]));
  return timed.sort((a, b) => starts[a] - starts[b] || a - b);
}

/** `times` are the observed ones, and `order` has the cases by their start. */
export function trendOf(
  log: EventLog,
  times: CaseTimes,
  order: Int32Array,
  { period, timezone, replayed }: TrendOptions,
): Trend {
  const marks = openMarks(log);
  const isOpen = (index: number): boolean => marks?.flags[index] === 1;
  const ends = times.ends.filter((end, index) => !Number.isNaN(end) && !isOpen(index)).sort();
  const first = times.starts[order[0]];
  const last = Math.max(quantiles(times.ends, [1])[0], marks?.asOf ?? Number.NEGATIVE_INFINITY);
  const unit = period ?? (last - first > YEAR ? 'month' : 'week');
  const elapsed = marks ? elapsedSeconds(log) : times.seconds;
  const fitness = fitnessByCase(log, replayed);
  let arrived = 0;
  let completed = 0;
  const rows = periodsOf(first, last, unit, timeZone(timezone)).map(({ label, end }) => {
    const arrivedBefore = arrived;
    const completedBefore = completed;
    while (times.starts[order[arrived]] < end) arrived++;
    while (ends[completed] < end) completed++;
    const cases = order.subarray(arrivedBefore, arrived);
    const closed = cases.filter((index) => !isOpen(index));
    const seconds = Float64Array.from(closed, (index) => elapsed[index]);
    const ages = Float64Array.from(cases.filter(isOpen), (index) => elapsed[index]);
    const median = censoredQuantile(seconds, ages, 0.5);
    const isSettled = ages.length <= MAX_OPEN_SHARE * cases.length;
    return {
      period: label,
      arrivals: cases.length,
      completions: completed - completedBefore,
      open: arrived - completed,
      ...(marks && { stillOpen: ages.length }),
      meanSeconds: isSettled ? meanOf(seconds) : null,
      medianSeconds: Number.isNaN(median) ? null : median,
      fitness: fitness && isSettled ? meanOf(Float64Array.from(closed, (index) => fitness[index])) : null,
    };
  });
  const remark = openCasesRemark(log);
  return Object.assign(new Trend(rows, unit, log.clock.description), remark && { remark });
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
