import { quantiles } from 'sluice-pm/plugins/statistics';
import { type CaseTimes, caseTimes, type EventLog, type Figure, Table, Tabular } from 'sluice-pm/sdk';

/** A log's size, and the time that it spans. */
export class LogSummary extends Tabular {
  static override readonly typeId: string = 'LogSummary';
  /** The clock's description, if only working time was counted. */
  declare readonly workingHours?: string;

  constructor(
    readonly cases: number,
    readonly events: number,
    readonly activities: number,
    readonly variants: number,
    /** The first and the last time; `null` if no event has one. */
    readonly start: Date | null,
    readonly end: Date | null,
    /** Of the cases that have times. */
    readonly meanSeconds: number | null = null,
    readonly medianSeconds: number | null = null,
    workingHours?: string,
  ) {
    super();
    if (workingHours) this.workingHours = workingHours;
  }

  toTable(): Table<object> {
    return new Table([{ ...this }]);
  }
}

export function summarise(log: EventLog): LogSummary {
  // The log's span comes from its cases', which spares a large log a second pass over its times.
  const times = caseTimes(log);
  const { first, last, total, count } = totalsOf(times);
  const [start, end] = [first, last].map((time) => (count > 0 ? new Date(time) : null));
  const [mean, median] = count > 0 ? [total / count, ...quantiles(times.seconds, [0.5])] : [];
  const { caseCount, eventCount, activities, variantCount, clock } = log;
  return new LogSummary(
    caseCount,
    eventCount,
    activities.length,
    variantCount,
    start,
    end,
    mean,
    median,
    clock.hours && clock.description,
  );
}

export function summaryFigures(summary: LogSummary): Figure[] {
  const { cases, events, activities, variants, start, end, meanSeconds = null, medianSeconds, workingHours } = summary;
  const durations: Figure[] = [
    { label: 'Median case duration', value: medianSeconds, format: 'duration' },
    { label: 'Mean case duration', value: meanSeconds, format: 'duration' },
    ...(workingHours ? [{ label: 'Durations count', value: workingHours }] : []),
  ];
  return [
    { label: 'Cases', value: cases },
    { label: 'Events', value: events },
    { label: 'Activities', value: activities },
    { label: 'Variants', value: variants },
    ...(meanSeconds === null ? [] : durations),
    { label: 'First event (UTC)', value: start },
    { label: 'Last event (UTC)', value: end },
  ];
}

/** Of the cases that have times: the first start, the last end, the sum of their seconds and their number. */
function totalsOf({ starts, ends, seconds }: CaseTimes): Record<'first' | 'last' | 'total' | 'count', number> {
  const totals = { first: Number.POSITIVE_INFINITY, last: Number.NEGATIVE_INFINITY, total: 0, count: 0 };
  for (let index = 0; index < seconds.length; index++) {
    if (Number.isNaN(seconds[index])) continue;
    totals.first = Math.min(totals.first, starts[index]);
    totals.last = Math.max(totals.last, ends[index]);
    totals.total += seconds[index];
    totals.count++;
  }
  return totals;
}
